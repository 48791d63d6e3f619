/* The words of a model. A token is a kind and a span; the parser reads its value from the text. */
%top{
#include "syntax/parser.h"
#include "syntax/tokens.h"
}

%option reentrant noyywrap nodefault noinput nounput never-interactive 8bit
%option prefix="scanner_" outfile="lex.yy.c"
%option extra-type="Cursor *"

%{
#define YY_USER_ACTION yyextra->span = (Span){yyextra->span.end, yyextra->span.end + yyleng};
#define REFUSE(...) source_error(yyextra->source, yyextra->span, __VA_ARGS__)
%}

/* Beyond ASCII, all is a letter but Latin-1's signs, U+2000 to U+2BFF (punctuation, operators and
 * arrows; subscripts and letter-like symbols excepted), and wide or invisible punctuation. */
MORE      [\x80-\xBF]
TWO       \xC2[\xAA\xB5\xBA]|\xC3[\x80-\x96\x98-\xB6\xB8-\xBF]|[\xC4-\xDF]{MORE}
THREE     [\xE0\xE1\xE4-\xED]{MORE}{2}|\xE2[\x82\x84\x85]{MORE}|\xE3[\x81-\xBF]{MORE}
LETTER    [A-Za-z_]|{TWO}|{THREE}|\xF0[\x90-\x9E\xA0-\xBF]{MORE}{2}
NAME      {LETTER}({LETTER}|[0-9])*
DIGITS    [0-9](_?[0-9])*
EXPONENT  [eE][-+]?{DIGITS}
REAL      ({DIGITS}"."{DIGITS}?|"."{DIGITS}){EXPONENT}?|{DIGITS}{EXPONENT}
PREFIX    [rRuUfF]|[rR][fF]|[fF][rR]
ESCAPE    \\(.|\n)
SHORT     \"([^"\\\n]|{ESCAPE})*\"|'([^'\\\n]|{ESCAPE})*'
LONG      \"\"\"(\"{0,2}([^"\\]|{ESCAPE}))*\"\"\"|'''('{0,2}([^'\\]|{ESCAPE}))*'''

%%

[ \t\f]+|#.*|\\\n  ;
\n          return TOKEN_NEWLINE;

and         return TOKEN_AND;
as          return TOKEN_AS;
assert      return TOKEN_ASSERT;
break       return TOKEN_BREAK;
continue    return TOKEN_CONTINUE;
def         return TOKEN_DEF;
elif        return TOKEN_ELIF;
else        return TOKEN_ELSE;
False       return TOKEN_FALSE;
for         return TOKEN_FOR;
from        return TOKEN_FROM;
if          return TOKEN_IF;
import      return TOKEN_IMPORT;
in          return TOKEN_IN;
is          return TOKEN_IS;
lambda      return TOKEN_LAMBDA;
None        return TOKEN_NONE;
not         return TOKEN_NOT;
or          return TOKEN_OR;
pass        return TOKEN_PASS;
raise       return TOKEN_RAISE;
return      return TOKEN_RETURN;
True        return TOKEN_TRUE;

while       { REFUSE("a model has no while loop: stepper.run(T) takes the time steps, and "
                     "stepper.monitor(...) and stepper.output(...) report on them"); }
with        { REFUSE("a model has no 'with': write fields by stepper.output(...), and save states "
                     "by the program's --checkpoint"); }
global|nonlocal  REFUSE("a model has no '%s': return the value instead", yytext);
async|await|class|del|except|finally|try|yield  REFUSE("a model has no '%s'", yytext);

"**"        return TOKEN_POWER;
"//"        return TOKEN_FLOOR_DIVIDE;
"<="        return TOKEN_LESS_EQUAL;
">="        return TOKEN_GREATER_EQUAL;
"=="        return TOKEN_EQUAL;
"!="        return TOKEN_NOT_EQUAL;
"->"        return TOKEN_ARROW;
([-+*/%]|"**"|"//")=      return TOKEN_UPDATE;
[-+*/%<>=()\[\]{},:;.]    return yytext[0];
"^"         REFUSE("'^' is not a power: write **");
"@"         REFUSE("a model has no '@': write dot(a, b), or A * b for a matrix");
"&"|"&&"    REFUSE("a model has no '%s': write And(a, b), or 'and' for plain values", yytext);
"|"|"||"    REFUSE("a model has no '%s': write Or(a, b), or 'or' for plain values", yytext);

{NAME}                    return TOKEN_NAME;
{DIGITS}                  return TOKEN_INTEGER;
{REAL}                    return TOKEN_REAL;
({DIGITS}|{REAL})[jJ]     REFUSE("numbers are real: split a complex field into two real ones");
({DIGITS}|{REAL}){NAME}   REFUSE("'%.40s' is not a number; a product needs its *", yytext);
{PREFIX}?({SHORT}|{LONG}) return TOKEN_STRING;
\"\"\"|'''                { REFUSE("this string is never closed"); yyterminate(); }
\"[^"\n]*|'[^'\n]*        REFUSE("this string is not closed on its line");

.{MORE}*    tokens_report_stray(yyextra);

%%

void tokens_scan(Source *source, Span span, Tokens *words) {
  Cursor cursor = {source, {span.begin, span.begin}};
  yyscan_t scanner;
  if (yylex_init_extra(&cursor, &scanner)) {
    source_error(source, span, "out of memory");
    return;
  }
  yy_scan_bytes(source->text + span.begin, span.end - span.begin, scanner);
  for (int kind; source->num_errors <= SOURCE_MAX_ERRORS && (kind = yylex(scanner));)
    ARENA_PUSH(source->arena, words->list, words->count, (Token){kind, cursor.span});
  yylex_destroy(scanner);
}
