/* Formatted text. Each line that a mote prints is a row of the trace. */
#ifndef AIRSWEEP_STDIO_H
#define AIRSWEEP_STDIO_H

#include <stddef.h>

int printf(const char* format, ...);
int sprintf(char* to, const char* format, ...);
int snprintf(char* to, size_t size, const char* format, ...);
int putchar(int c);
int puts(const char* s);
int printfflush(void);

#endif
