/* The names by which galerkin/singular.c calls basis/image.h. */

#include "basis/image.h"

#define bg_prober bg_image
#define bg_prober_init bg_image_init
#define bg_prober_clear bg_image_clear
#define bg_probe_with_all_bits bg_image_enclose_fully
