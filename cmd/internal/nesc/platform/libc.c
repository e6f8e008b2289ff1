/* The little of the C library that mote applications use. Weak, so that an application may bring its own. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host.h"

#define WEAK __attribute__((weak))

WEAK void* memmove(void* to, const void* from, size_t n) {
  char* t = to;
  const char* f = from;
  if (t < f)
    while (n--) *t++ = *f++;
  else
    while (n--) t[n] = f[n];
  return to;
}

WEAK void* memcpy(void* to, const void* from, size_t n) { return memmove(to, from, n); }

WEAK void* memset(void* to, int byte, size_t n) {
  while (n--) ((char*)to)[n] = byte;
  return to;
}

WEAK int memcmp(const void* a, const void* b, size_t n) {
  for (const uint8_t *x = a, *y = b; n--; x++, y++)
    if (*x != *y) return *x - *y;
  return 0;
}

WEAK size_t strlen(const char* s) {
  size_t n = 0;
  while (s[n]) n++;
  return n;
}

WEAK int strncmp(const char* a, const char* b, size_t n) {
  for (; n && *a && *a == *b; n--) a++, b++;
  return n ? (uint8_t)*a - (uint8_t)*b : 0;
}

WEAK int strcmp(const char* a, const char* b) { return strncmp(a, b, -1); }
WEAK char* strcpy(char* to, const char* from) { return memmove(to, from, strlen(from) + 1); }

WEAK char* strncpy(char* to, const char* from, size_t n) {
  for (size_t i = 0; i < n; i++) to[i] = *from ? *from++ : 0;
  return to;
}

WEAK int abs(int x) { return x < 0 ? -x : x; }
WEAK long labs(long x) { return x < 0 ? -x : x; }
WEAK double sqrt(double x) { return __builtin_sqrt(x); }
WEAK double fabs(double x) { return __builtin_fabs(x); }
WEAK double floor(double x) { return __builtin_floor(x); }
WEAK double ceil(double x) { return __builtin_ceil(x); }
WEAK float sqrtf(float x) { return __builtin_sqrtf(x); }
WEAK float fabsf(float x) { return __builtin_fabsf(x); }

static char line[200];
static size_t filled;

static void endLine(void) {
  mote_print(line, filled);
  filled = 0;
}

WEAK int printfflush(void) {
  if (filled) endLine();
  return 0;
}

WEAK int putchar(int c) {
  if (c == '\n' || filled == sizeof line) endLine();
  if (c != '\n' && c != '\r') line[filled++] = c;
  return c;
}

WEAK int puts(const char* s) { return printf("%s\n", s); }

/* A sink is a string with some room, or else putchar. */
typedef struct {
  int isString;
  char* to;
  size_t room, length;
} sink;

static void put(sink* out, char c, int times) {
  for (; times > 0; times--, out->length++) {
    if (!out->isString)
      putchar(c);
    else if (out->length + 1 < out->room)
      out->to[out->length] = c;
  }
}

/* digits writes at least `fewest` of them backwards from end, and returns where they begin. */
static char* digits(char* end, uint64_t value, unsigned base, int fewest, char ten) {
  for (; value || fewest > 0; value /= base, fewest--) *--end = value % base + (value % base < 10 ? '0' : ten - 10);
  return end;
}

static char* decimals(char* end, double value, int places) {
  if (!(value < 1e18)) return memcpy(end - 3, value == value ? "inf" : "nan", 3);
  uint64_t whole = value, scale = 1;
  for (int i = 0; i < places; i++) scale *= 10;
  uint64_t part = (value - whole) * scale + 0.5;
  if (places) {
    end = digits(end, part % scale, 10, places, 0);
    *--end = '.';
  }
  return digits(end, whole + part / scale, 10, 1, 0);
}

static int number(const char** f, __builtin_va_list* args) {
  int n = 0;
  if (**f == '*') return ++*f, __builtin_va_arg(*args, int);
  while (**f >= '0' && **f <= '9') n = n * 10 + *(*f)++ - '0';
  return n;
}

/* convert formats the one conversion that follows a '%', and returns the rest of the format. */
static const char* convert(sink* out, const char* f, __builtin_va_list* args) {
  int left = 0, zeros = 0, bits = 32, precision = -1;
  char sign = 0, buffer[48], *end = buffer + sizeof buffer;
  for (; *f == '-' || *f == '0' || *f == '+' || *f == ' ' || *f == '#'; f++) {
    left |= *f == '-';
    zeros |= *f == '0';
    if (*f == '+' || *f == ' ') sign = *f;
  }
  int width = number(&f, args);
  if (*f == '.') f++, precision = number(&f, args);
  for (; *f == 'h' || *f == 'l' || *f == 'z'; f++) bits = *f == 'h' ? bits / 2 : *f == 'l' && f[-1] == 'l' ? 64 : bits;
  const char* text = end - 1;
  switch (*f) {
    case 0:
      return f;
    case 's':
      text = __builtin_va_arg(*args, char*);
      for (end = (char*)text; *end && end - text != precision;) end++;
      break;
    case 'f': {
      double value = __builtin_va_arg(*args, double);
      if (value < 0) sign = '-';
      text = decimals(end, fabs(value), precision < 0 ? 6 : precision > 15 ? 15 : precision);
      break;
    }
    case 'd': case 'i': case 'u': case 'x': case 'X': case 'o': case 'p': {
      uint64_t mask = ~0ULL >> (64 - bits);
      uint64_t value = mask & (bits == 64 ? __builtin_va_arg(*args, uint64_t) : __builtin_va_arg(*args, uint32_t));
      int isSigned = *f == 'd' || *f == 'i';
      if (isSigned && value > mask / 2) sign = '-', value = -value & mask;
      text = digits(end, value, isSigned || *f == 'u' ? 10 : *f == 'o' ? 8 : 16,
                    precision < 0 ? 1 : precision > 40 ? 40 : precision, *f == 'X' ? 'A' : 'a');
      break;
    }
    default:
      end[-1] = *f == 'c' ? __builtin_va_arg(*args, int) : *f;
  }
  int padding = width - (end - text) - (sign != 0);
  put(out, ' ', left || zeros ? 0 : padding);
  put(out, sign, sign != 0);
  put(out, '0', !left && zeros ? padding : 0);
  while (text < end) put(out, *text++, 1);
  put(out, ' ', left ? padding : 0);
  return f + 1;
}

static int format(sink out, const char* f, __builtin_va_list args) {
  while (*f) {
    if (*f == '%')
      f = convert(&out, f + 1, &args);
    else
      put(&out, *f++, 1);
  }
  if (out.room) out.to[out.length < out.room ? out.length : out.room - 1] = 0;
  return out.length;
}

#define FORMAT(f, ...)                                 \
  __builtin_va_list args;                              \
  __builtin_va_start(args, f);                         \
  int length = format((sink){__VA_ARGS__}, f, args);   \
  __builtin_va_end(args);                              \
  return length

WEAK int printf(const char* f, ...) { FORMAT(f, 0); }
WEAK int sprintf(char* to, const char* f, ...) { FORMAT(f, 1, to, -1); }
WEAK int snprintf(char* to, size_t size, const char* f, ...) { FORMAT(f, 1, to, size); }
