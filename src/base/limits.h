/* Sizes past which a request is refused, before GMP or FLINT can abort.
   docs/limits.md lists them for users. */

#ifndef BG_BASE_LIMITS_H
#define BG_BASE_LIMITS_H

#define BG_MAX_DIGITS 100000L
#define BG_MAX_DEGREE 100000L
#define BG_MAX_STUDY_DEGREE 1000L /* where whole matrices are formed */
#define BG_MAX_FLOAT_BITS 100000L
#define BG_MAX_POINTS 10000000L
#define BG_MAX_ITERATIONS 10000L
#define BG_MAX_PIECES 50000L
#define BG_MAX_SEGMENTS 5000L

/* Problem text. */
#define BG_MAX_TEXT_BYTES (1L << 20)
#define BG_MAX_NAMES 4000
#define BG_MAX_NAME_BYTES 100
#define BG_MAX_NESTING 250
#define BG_MAX_ARGUMENTS 16
#define BG_MAX_LITERAL_DIGITS 200000L
#define BG_MAX_POWER 1000000L /* of anything but a rational number */
#define BG_MAX_EXPANDED_SIZE 100000000L
#define BG_MAX_JUMPING_TERMS 64
#define BG_MAX_READING_WORK 20000000L /* in visits of a node */

/* Files of numbers. */
#define BG_MAX_LINE_BYTES (1L << 22)
#define BG_MAX_FIELD_DIGITS 20000L
#define BG_MAX_FIELD_EXPONENT 1000000L

/* Working precision, in bits. */
#define BG_MAX_PRECISION (1L << 22)

/* A value beyond 2^this, up or down, counts as overflow or as zero. */
#define BG_MAX_EXPONENT (1L << 26)

/* Estimated memory of one step, in bytes. */
#define BG_MAX_MEMORY 4e9

#endif
