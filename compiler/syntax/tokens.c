#include "syntax/tokens.h"

#include "common/decode.h"
#include "syntax/parser.h"

#include <string.h>

/* ---- Characters that arrive by copying from a paper or a word processor ---- */

static const struct {
  unsigned first, last;
  const char *name, *advice;
} impostors[] = {
    {0x2018, 0x201B, "a curly quote", "write the straight quote '"},
    {0x201C, 0x201F, "a curly quote", "write the straight quote \""},
    {0x2212, 0x2212, "a Unicode minus sign", "write the ASCII minus -"},
    {0x2010, 0x2015, "a dash", "write the ASCII minus -"},
    {0x00D7, 0x00D7, "a multiplication sign", "write *"},
    {0x00B7, 0x00B7, "a centred dot", "write * or dot(a, b)"},
    {0x22C5, 0x22C5, "a centred dot", "write * or dot(a, b)"},
    {0x2217, 0x2217, "a Unicode asterisk", "write *"},
    {0x00F7, 0x00F7, "a division sign", "write /"},
    {0x00B2, 0x00B3, "a superscript", "write a power with **"},
    {0x2264, 0x2265, "a Unicode inequality", "write <= or >="},
    {0x2202, 0x2202, "a partial derivative sign", "write Dt(u) or u.dx(i)"},
    {0x2207, 0x2207, "a nabla", "write grad, div or curl"},
    {0x00A0, 0x00A0, "a no-break space", "write a plain space"},
    {0x202F, 0x202F, "a no-break space", "write a plain space"},
    {0x2000, 0x200A, "a typographic space", "write a plain space"},
    {0x200B, 0x200F, "an invisible character", "delete it"},
    {0xFEFF, 0xFEFF, "a byte order mark", "delete it"},
    {'\\', '\\', "a backslash", "to continue a line it must be the line's last character"},
};

void tokens_report_stray(const Cursor *cursor) {
  Source *source = cursor->source;
  const Span span = cursor->span;
  const char *text = source_text(source, span);
  unsigned code = 0;
  irk_utf8_next(text, strlen(text), &code);
  for (size_t n = 0; n < sizeof impostors / sizeof *impostors; n++) {
    if (code < impostors[n].first || code > impostors[n].last) continue;
    source_error(source, span, "'%s' is %s (U+%04X): %s", text, impostors[n].name, code,
                 impostors[n].advice);
    return;
  }
  if (code < ' ' || code == 0x7F)
    source_error(source, span, "unexpected control character U+%04X: is this a text file?", code);
  else
    source_error(source, span, "unexpected character '%s' (U+%04X)", text, code);
}

/* In a comment, a wrong guess at the encoding does no harm. */
static void warn_of_guess(Source *source, Tokens words, Span whole, bool has_strays) {
  Span doubtful = {whole.begin, whole.begin};
  for (int n = words.count - 1; n >= 0; n--)
    for (int at = words.list[n].span.begin; at < words.list[n].span.end; at++)
      if (source->text[at] & 0x80) doubtful = words.list[n].span;
  if (has_strays || doubtful.end > doubtful.begin)
    source_warning(source, doubtful,
                   "the file is not UTF-8, and is read as Latin-1; if its letters look wrong, save "
                   "it as UTF-8");
}

/* ---- Layout ---- */

typedef struct {
  Source *source;
  Tokens tokens;
  int num_brackets, num_indents;
  Token brackets[SYNTAX_MAX_NESTING];
  int indents[SYNTAX_MAX_NESTING + 1]; /* the widths of the open blocks, after a zero */
} Layout;

static void emit(Layout *layout, int kind, Span span) {
  ARENA_PUSH(layout->source->arena, layout->tokens.list, layout->tokens.count, (Token){kind, span});
}

static int closer_of(int kind) {
  return kind == '(' ? ')' : kind == '[' ? ']' : kind == '{' ? '}' : 0;
}

void tokens_report_nesting(Source *source, Span span) {
  source_error(source, span, "this is nested more deeply than the limit of %d levels",
               SYNTAX_MAX_NESTING);
}

static bool refuse_nesting(Layout *layout, Span span) {
  tokens_report_nesting(layout->source, span);
  return false;
}

static bool match_bracket(Layout *layout, Token word) {
  if (closer_of(word.kind)) {
    if (layout->num_brackets == SYNTAX_MAX_NESTING) return refuse_nesting(layout, word.span);
    layout->brackets[layout->num_brackets++] = word;
  }
  if (word.kind != ')' && word.kind != ']' && word.kind != '}') return true;
  if (!layout->num_brackets) {
    source_error(layout->source, word.span, "this '%c' closes no bracket", word.kind);
    return false;
  }
  const Token open = layout->brackets[--layout->num_brackets];
  if (closer_of(open.kind) == word.kind) return true;
  source_error(layout->source, word.span, "this '%c' does not match the open '%c'", word.kind,
               open.kind);
  source_note(layout->source, open.span, "the bracket was opened here");
  return false;
}

/* As in Python, a tab goes on to the next multiple of eight. */
static int indent_width(const char *text) {
  int width = 0;
  for (; *text == ' ' || *text == '\t'; text++) width += *text == '\t' ? 8 - width % 8 : 1;
  return width;
}

static bool indent(Layout *layout, int width, Span span) {
  if (width > layout->indents[layout->num_indents]) {
    if (layout->num_indents == SYNTAX_MAX_NESTING) return refuse_nesting(layout, span);
    layout->indents[++layout->num_indents] = width;
    emit(layout, TOKEN_INDENT, span);
  }
  for (; width < layout->indents[layout->num_indents]; layout->num_indents--)
    emit(layout, TOKEN_DEDENT, span);
  if (width == layout->indents[layout->num_indents]) return true;
  source_error(layout->source, span, "this line's indentation matches no block around it");
  return false;
}

static void lay_out(Layout *layout, Tokens words, Span whole, bool is_expression) {
  int line_begin = whole.begin;
  bool in_line = is_expression;
  for (int n = 0; n < words.count; n++) {
    const Token word = words.list[n];
    if (word.kind != TOKEN_NEWLINE) {
      if (!in_line && !indent(layout, indent_width(layout->source->text + line_begin), word.span))
        return;
      if (!match_bracket(layout, word)) return;
      emit(layout, word.kind, word.span);
      in_line = true;
    } else if (!layout->num_brackets && !is_expression) {
      if (in_line) emit(layout, TOKEN_NEWLINE, word.span);
      in_line = false;
      line_begin = word.span.end;
    }
  }
  if (layout->num_brackets) {
    const Token open = layout->brackets[0];
    source_error(layout->source, open.span, "this '%c' is never closed", open.kind);
  }
  const Span end = {whole.end, whole.end};
  if (in_line && !is_expression) emit(layout, TOKEN_NEWLINE, end);
  indent(layout, 0, end);
  emit(layout, TOKEN_YYEOF, end);
}

Tokens tokens_read(Source *source, Span span, bool is_expression) {
  const int errors_before = source->num_errors;
  Tokens words = {0};
  const int nul = span.begin + (int)strnlen(source->text + span.begin, span.end - span.begin);
  if (nul < span.end)
    tokens_report_stray(&(Cursor){source, {nul, nul + 1}});
  else
    tokens_scan(source, span, &words);
  if (source->is_legacy && !is_expression)
    warn_of_guess(source, words, span, source->num_errors > errors_before);
  Layout layout = {.source = source};
  emit(&layout, is_expression ? TOKEN_START_EXPRESSION : TOKEN_START_BLOCK, span);
  if (source->num_errors == errors_before) lay_out(&layout, words, span, is_expression);
  return layout.tokens;
}
