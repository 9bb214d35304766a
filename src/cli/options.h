/* The command line: which options exist, and what the user gave. */

#ifndef BG_CLI_OPTIONS_H
#define BG_CLI_OPTIONS_H

#include "io/sheet.h"

#include <stdint.h>

/* In the order of --help. */
typedef enum
{
    OPTION_EXPRESSION,
    OPTION_SET,
    OPTION_DEGREE,
    OPTION_TOLERANCE,
    OPTION_DIGITS,
    OPTION_AT,
    OPTION_POINTS,
    OPTION_RATIONAL,
    OPTION_COEFFICIENTS,
    OPTION_ITERATION,
    OPTION_ITERATIONS,
    OPTION_PROOF,
    OPTION_BASIS,
    OPTION_FLOAT,
    OPTION_TOL,
    OPTION_COLUMNS,
    OPTION_KIND,
    OPTION_FORMAT,
    OPTION_OUTPUT,
    OPTION_PLOT,
    OPTION_THREADS,
    OPTION_TIME_LIMIT,
    OPTION_QUIET,
    OPTION_VERBOSE,
    OPTION_HELP,
    OPTION_VERSION,
    OPTION_COUNT
} cli_option;

typedef uint64_t cli_option_set;

#define OPTION(name) ((cli_option_set) 1 << OPTION_##name)

/* Every command takes these. */
#define COMMON_OPTIONS                                                        \
    (OPTION(FORMAT) | OPTION(OUTPUT) | OPTION(THREADS) | OPTION(TIME_LIMIT) | \
     OPTION(QUIET) | OPTION(HELP) | OPTION(VERSION))

/* A command that takes these has its PROBLEM read for it. */
#define PROBLEM_OPTIONS                                                       \
    (OPTION(EXPRESSION) | OPTION(SET) | OPTION(DIGITS) | OPTION(PROOF) |      \
     OPTION(ITERATION) | OPTION(ITERATIONS) | OPTION(VERBOSE))

typedef struct
{
    const char *name;
    char letter;        /* or 0 */
    const char *value;  /* as --help calls it; NULL for a switch */
    const char *joiner; /* between repeated values; NULL if the last counts */
    const char *help;
} cli_option_spec;

extern const cli_option_spec cli_option_specs[OPTION_COUNT];

/* As --basis spells them, indexed by bg_basis and ended by NULL. */
extern const char *const cli_basis_names[];

typedef struct
{
    /* Each option's text: NULL if it is absent, "" for a switch. */
    const char *given[OPTION_COUNT];

    const char **operands; /* after the command and its PROBLEM */
    const char **settings; /* each NAME=VALUE of --set */
    size_t operand_count, setting_count;

    /* The values of those texts, or their defaults. */
    long *degrees;
    bg_basis *bases;
    size_t degree_count, basis_count;
    long digits, points, float_bits, iterations, threads, time_limit_ms;
    bg_iteration iteration;
    bg_proof_mode proof;
    io_format format;
} cli_options;

#endif
