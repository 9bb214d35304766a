/* A problem as it was understood. */

#ifndef BERNGAL_DESCRIBE_H
#define BERNGAL_DESCRIBE_H

#include <berngal.h>

/* The problem as it was understood, with the properties "variable", "from" and
   "to". Column "part" is "definition", "equation", "condition", "breaks",
   "guess" or "exact" in the rows whose "text" is a statement; together these
   read back as the same problem. Each "segment" has the equation between
   "from" and "to", and the "flux" that, like u, is continuous from one to the
   next. An "abbreviation" is a definition that only the segments use. It
   fails for a problem that holds a C function. */
BG_API bg_status bg_problem_describe(bg_context *context, bg_table **table,
                                     const bg_problem *problem);

#endif
