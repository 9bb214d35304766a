/* Characters to tokens. */

#include "language/script.h"

#include "base/decoder.h"
#include "base/limits.h"
#include "language/characters.h"

/* The characters that stay readable, as 0, past the end of the text. */
enum
{
    LOOK_AHEAD = 4
};

typedef struct
{
    bg_script *script;
    const int32_t *next, *line_start;
    bg_token token; /* the place of the token being read */
    char *spelling; /* room for the digits of any number */
    int depth;
    struct
    {
        slong token;
        int32_t opening;
    } brackets[BG_MAX_NESTING];
} lexer;

static bool
is_digit(int32_t character)
{
    return character >= '0' && character <= '9';
}

static bool
is_among(int32_t character, const char *set)
{
    return character > 0 && character < 0x80 && strchr(set, character) != NULL;
}

static void
emit(lexer *lex, bg_token_kind kind, int32_t value)
{
    bg_script *script = lex->script;

    if (script->token_count == script->token_capacity)
    {
        script->token_capacity = 2 * script->token_capacity + 64;
        script->tokens = flint_realloc(script->tokens, script->token_capacity *
                                                           sizeof(bg_token));
    }
    lex->token.kind = kind;
    lex->token.value = value;
    script->tokens[script->token_count++] = lex->token;
    lex->token.spaced = false;
}

/* Emits the first `length` digits of the spelling, times 10^exponent. */
static void
emit_number(lexer *lex, slong length, slong exponent)
{
    const slong size = length + FLINT_ABS(exponent);
    fmpq_t value;
    fmpz_t power;

    if (size > BG_MAX_LITERAL_DIGITS)
        bg_script_fail(lex->script, &lex->token,
                       "this number is past the limit of %ld digits, written "
                       "out in full",
                       BG_MAX_LITERAL_DIGITS);
    if (!bg_script_spend(lex->script, &lex->token, 4 * size))
        return;
    fmpq_init(value);
    fmpz_init_set_ui(power, 10);
    lex->spelling[length] = '\0';
    fmpz_set_str(fmpq_numref(value), lex->spelling, 10);
    fmpz_pow_ui(power, power, FLINT_ABS(exponent));
    if (exponent < 0)
        fmpq_div_fmpz(value, value, power);
    else
        fmpq_mul_fmpz(value, value, power);
    emit(lex, BG_TOKEN_NUMBER, bg_graph_number(lex->script->graph, value));
    fmpz_clear(power);
    fmpq_clear(value);
}

static slong
read_digits(lexer *lex, slong length)
{
    while (is_digit(*lex->next))
        lex->spelling[length++] = (char) *lex->next++;
    return length;
}

/* Without digits after it, the letter is a name: 2e is twice e. */
static slong
read_exponent(lexer *lex)
{
    const int32_t *next = lex->next;
    const int32_t *digit = next + (is_among(next[1], "+-") ? 2 : 1);
    char *letters = lex->script->exponent_letters;
    slong exponent = 0;

    if (!is_among(next[0], "eEdD") || !is_digit(*digit))
        return 0;
    for (; is_digit(*digit); digit++)
        if (exponent <= 2 * BG_MAX_LITERAL_DIGITS)
            exponent = 10 * exponent + (*digit - '0');
    if (!is_digit(next[1]) && strchr(letters, next[0]) == NULL)
        letters[strlen(letters)] = (char) next[0];
    lex->next = digit;
    return next[1] == '-' ? -exponent : exponent;
}

static void
read_number(lexer *lex)
{
    const slong whole = read_digits(lex, 0);

    if (*lex->next == '.')
        lex->next++;

    const slong length = read_digits(lex, whole);

    emit_number(lex, length, read_exponent(lex) - (length - whole));
}

static void
read_superscript(lexer *lex)
{
    const int32_t first = bg_character_lowered(*lex->next);
    slong length = 0;

    emit(lex, BG_TOKEN_POWER, 0);
    if (first == '-')
        emit(lex, BG_TOKEN_MINUS, 0);
    if (!is_digit(first))
        lex->next++;
    while (is_digit(bg_character_lowered(*lex->next)))
        lex->spelling[length++] = (char) bg_character_lowered(*lex->next++);
    if (length == 0)
        bg_script_fail(lex->script, &lex->token,
                       "a raised sign needs raised digits after it");
    emit_number(lex, length, 0);
}

static void
emit_name(lexer *lex, const char *name)
{
    const int32_t index = bg_script_intern(lex->script, name);

    if (index < 0)
        bg_script_fail(lex->script, &lex->token,
                       "this is past the limit of %d different names",
                       BG_MAX_NAMES);
    emit(lex, BG_TOKEN_NAME, index);
}

static void
read_name(lexer *lex)
{
    char name[BG_MAX_NAME_BYTES + BG_UTF8_MAX + 1];
    int length = 0;

    while (length <= BG_MAX_NAME_BYTES &&
           (bg_character_is_letter(*lex->next) || is_digit(*lex->next)))
        length += bg_utf8_encode(name + length, *lex->next++);
    name[length] = '\0';
    if (length > BG_MAX_NAME_BYTES)
        bg_script_fail(lex->script, &lex->token,
                       "this name is past the limit of %d bytes",
                       BG_MAX_NAME_BYTES);
    emit_name(lex, name);
}

static void
read_primes(lexer *lex)
{
    int32_t count = 0;

    while (bg_character_primes(*lex->next) > 0 || bg_is_blank(*lex->next))
        count += bg_character_primes(*lex->next++);
    while (bg_is_blank(lex->next[-1]))
        lex->next--;
    emit(lex, BG_TOKEN_PRIMES, count);
}

static void
open_bracket(lexer *lex)
{
    const int32_t opening = *lex->next++;

    if (lex->depth == BG_MAX_NESTING)
    {
        bg_script_fail(lex->script, &lex->token,
                       "brackets are nested past the limit of %d levels",
                       BG_MAX_NESTING);
        return;
    }
    lex->brackets[lex->depth].token = lex->script->token_count;
    lex->brackets[lex->depth++].opening = opening;
    emit(lex, BG_TOKEN_OPEN, 0);
}

static void
close_bracket(lexer *lex)
{
    bg_script *script = lex->script;
    const int32_t closing = *lex->next++;

    if (lex->depth == 0)
    {
        bg_script_fail(script, &lex->token, "the bracket '%c' closes nothing",
                       (char) closing);
        return;
    }

    const slong index = lex->brackets[--lex->depth].token;
    const int32_t opening = lex->brackets[lex->depth].opening;

    if (closing != (opening == '(' ? ')' : opening == '[' ? ']' : '}'))
        bg_script_fail(script, &lex->token,
                       "the bracket '%c' does not match the '%c' at column %d",
                       (char) closing, (char) opening,
                       (int) script->tokens[index].column);
    script->tokens[index].value = (int32_t) (script->token_count - index);
    emit(lex, BG_TOKEN_CLOSE, 0);
}

static void
end_statement(lexer *lex)
{
    if (lex->depth > 0)
        bg_script_fail(
            lex->script,
            lex->script->tokens + lex->brackets[lex->depth - 1].token,
            "the bracket '%c' is not closed before the statement ends",
            (char) lex->brackets[lex->depth - 1].opening);
    emit(lex, BG_TOKEN_END, 0);
}

static bool
read_operator(lexer *lex)
{
    static const struct
    {
        char text[3];
        bg_token_kind kind;
    } operators[] = {
        {"**", BG_TOKEN_POWER},  {".^", BG_TOKEN_POWER},
        {".*", BG_TOKEN_TIMES},  {"./", BG_TOKEN_DIVIDE},
        {"==", BG_TOKEN_EQUALS}, {":=", BG_TOKEN_EQUALS},
        {"^", BG_TOKEN_POWER},   {"*", BG_TOKEN_TIMES},
        {"/", BG_TOKEN_DIVIDE},  {"=", BG_TOKEN_EQUALS},
        {"+", BG_TOKEN_PLUS},    {"-", BG_TOKEN_MINUS},
        {",", BG_TOKEN_COMMA},
    };

    for (size_t i = 0; i < sizeof operators / sizeof *operators; i++)
    {
        const char *text = operators[i].text;

        if (lex->next[0] == text[0] &&
            (text[1] == '\0' || lex->next[1] == text[1]))
        {
            lex->next += strlen(text);
            emit(lex, operators[i].kind, 0);
            return true;
        }
    }
    return false;
}

static void
refuse_character(lexer *lex, int32_t character)
{
    /* Others could be controls that act on the user's terminal. */
    const bool printable = (character > ' ' && character < 0x7F) ||
                           (character > 0xA0 && character < 0x300) ||
                           (character >= 0x2070 && character < 0x2C00);
    const char *advice = bg_character_advice(character);
    char bytes[BG_UTF8_MAX];

    if (printable)
        bg_script_fail(lex->script, &lex->token,
                       "unexpected character '%.*s'%s",
                       bg_utf8_encode(bytes, character), bytes, advice);
    else
        bg_script_fail(lex->script, &lex->token,
                       "unexpected character U+%04X%s", (unsigned) character,
                       advice);
}

static void
read_token(lexer *lex)
{
    const int32_t character = *lex->next;

    if (is_digit(character) || (character == '.' && is_digit(lex->next[1])))
        read_number(lex);
    else if (is_among(character, "([{"))
        open_bracket(lex);
    else if (is_among(character, ")]}"))
        close_bracket(lex);
    else if (bg_character_is_letter(character))
        read_name(lex);
    else if (bg_character_primes(character) > 0)
        read_primes(lex);
    else if (bg_character_lowered(character) != 0)
        read_superscript(lex);
    else if (bg_character_name(character) != NULL)
        emit_name(lex, bg_character_name(*lex->next++));
    else if (!read_operator(lex))
        refuse_character(lex, character);
}

static void
read_text(lexer *lex)
{
    while (bg_script_ok(lex->script))
    {
        lex->token.spaced = bg_is_blank(*lex->next);
        while (bg_is_blank(*lex->next))
            lex->next++;
        lex->token.column = (int32_t) (lex->next - lex->line_start) + 1;
        if (*lex->next != 0 && !is_among(*lex->next, ";#\n"))
        {
            read_token(lex);
            continue;
        }
        end_statement(lex);
        if (*lex->next == '#')
            while (*lex->next != 0 && *lex->next != '\n')
                lex->next++;
        if (*lex->next == 0)
            return;
        if (*lex->next++ == '\n')
        {
            lex->token.line++;
            lex->line_start = lex->next;
        }
    }
}

void
bg_script_append(bg_script *script, const char *text, const char *origin)
{
    const size_t size = strlen(text);
    int32_t *characters = flint_calloc(size + LOOK_AHEAD, sizeof(int32_t));
    lexer lex = {.script = script,
                 .next = characters,
                 .line_start = characters,
                 .token = {.line = 1, .origin = origin},
                 .spelling = flint_malloc(size + 1)};
    bg_decoder decoder;
    int32_t character;

    bg_decoder_init(&decoder, text, size);
    for (size_t i = 0;
         (character = bg_decoder_next(&decoder)) != BG_END_OF_TEXT; i++)
        characters[i] = bg_character_plain(character);
    read_text(&lex);
    flint_free(lex.spelling);
    flint_free(characters);
}
