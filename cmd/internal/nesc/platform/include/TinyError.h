/* TinyOS's results, with the values that it gives them. */
#ifndef AIRSWEEP_TINYERROR_H
#define AIRSWEEP_TINYERROR_H

enum {
  SUCCESS, FAIL, ESIZE, ECANCEL, EOFF, EBUSY, EINVAL, ERETRY, ERESERVE, EALREADY, ENOMEM, ENOACK, ETIMEOUT,
  ELAST = ETIMEOUT
};

typedef uint8_t error_t @combine("ecombine");

/* A call that is wired to several components fails unless they agree. */
error_t ecombine(error_t a, error_t b) { return a == b ? a : FAIL; }

#endif
