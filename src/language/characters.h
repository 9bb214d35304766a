/* What the characters of a problem mean, typed or pasted. */

#ifndef BG_LANGUAGE_CHARACTERS_H
#define BG_LANGUAGE_CHARACTERS_H

#include "base/compat.h"

/* The usual form of a character that has look-alikes: '-' for every dash. */
int32_t bg_character_plain(int32_t character);

/* The digit or sign that a superscript shows, or 0. */
int32_t bg_character_lowered(int32_t character);

/* The following take plain characters. */

/* How many primes it stands for. */
int bg_character_primes(int32_t character);

/* The name that a symbol such as the letter pi stands for, or NULL. */
const char *bg_character_name(int32_t character);

bool bg_character_is_letter(int32_t character);

/* What to write in place of a character that has no meaning; may be "". */
const char *bg_character_advice(int32_t character);

#endif
