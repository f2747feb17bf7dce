#ifndef _STDBOOL_H
#define _STDBOOL_H

/* These are keywords now. The macros serve the programs that ask for them with `#ifdef`. */
#define bool _Bool
#define true true
#define false false
#define __bool_true_false_are_defined 1

#endif
