/* The grammar: a subset of Python, with its precedence. After an error it resumes at the next line. */
%require "3.6"
%expect 0
%define api.pure full
%define api.prefix {grammar_}
%define api.token.prefix {TOKEN_}
%define api.value.type union
%define api.location.type {Span}
%define parse.error custom
%define parse.lac full
%locations
%param {Parser *p}

%code requires {
#include "syntax/build.h"
}

%code {
#define YYLLOC_DEFAULT(span, parts, count)                                                         \
  ((span) = (Span){(count) ? YYRHSLOC(parts, 1).begin : YYRHSLOC(parts, 0).end,                    \
                   YYRHSLOC(parts, count).end})

static int yylex(YYSTYPE *value, Span *span, Parser *p);
static void yyerror(const Span *span, Parser *p, const char *message);
}

%token START_BLOCK START_EXPRESSION
%token NEWLINE "end of line" INDENT "indentation" DEDENT "end of block"
%token NAME "name" INTEGER "integer" REAL "number" STRING "string"
%token AND "'and'" AS "'as'" ASSERT "'assert'" BREAK "'break'" CONTINUE "'continue'" DEF "'def'"
%token ELIF "'elif'" ELSE "'else'" FALSE "'False'" FOR "'for'" FROM "'from'" IF "'if'"
%token IMPORT "'import'" IN "'in'" IS "'is'" LAMBDA "'lambda'" NONE "'None'" NOT "'not'" OR "'or'"
%token PASS "'pass'" RAISE "'raise'" RETURN "'return'" TRUE "'True'"
%token POWER "'**'" FLOOR_DIVIDE "'//'" LESS_EQUAL "'<='" GREATER_EQUAL "'>='" EQUAL "'=='"
%token NOT_EQUAL "'!='" ARROW "'->'" UPDATE "'+='"

%nterm <Node *> statements statement line simples simple assignment branches block
%nterm <Node *> modules module path imports import parameters parameter_list parameter
%nterm <Node *> lambda_parameters lambda_list lambda_parameter
%nterm <Node *> values items item targets target_list target expression optional
%nterm <Node *> disjunction conjunction negation comparison comparisons sum term factor power
%nterm <Node *> primary atom name strings comprehension dict_comprehension loop clause
%nterm <Node *> entries entry pair arguments argument subscripts subscript_list subscript
%nterm <Operator> comparator multiplier sign

%%

start
  : START_BLOCK                  { p->result = node_leaf(p, NODE_BLOCK, @$); }
  | START_BLOCK statements       { p->result = $2; }
  | START_EXPRESSION values      { p->result = $2; }
  ;

/* ---- Statements ---- */

statements
  : statement                    { $$ = node_one(p, NODE_BLOCK, @$, $1); }
  | statements statement         { $$ = node_add(p, $1, $2); }
  ;

statement
  : line
  | branches
  | branches ELSE ':' block      { $$ = node_add(p, $1, $4); }
  | FOR targets IN values ':' block { $$ = node_three(p, NODE_FOR, @$, $2, $4, $6); }
  | DEF name '(' parameters ')' result_type ':' block
      { $$ = node_two(p, NODE_ASSIGN, @$, $2, node_function(p, @$, $2->text, $4, $8)); }
  | error NEWLINE                { $$ = NULL; p->resumed_at = @2.end; yyerrok; }
  | stray_indent statements DEDENT { $$ = $2; }
  ;

/* It is no error of its own after a faulty line, which may have been meant to open a block. */
stray_indent
  : INDENT
      { if (p->tokens.list[p->next - 2].span.end != p->resumed_at)
          source_error(p->source, @1, "unexpected indentation"); }
  ;

branches
  : IF expression ':' block      { $$ = node_two(p, NODE_IF, @$, $2, $4); }
  | branches ELIF expression ':' block { $$ = node_add(p, node_add(p, $1, $3), $5); }
  ;

block
  : line
  | NEWLINE INDENT statements DEDENT { $$ = $3; }
  ;

line
  : simples NEWLINE
  | simples ';' NEWLINE
  ;

simples
  : simple                       { $$ = node_one(p, NODE_BLOCK, @$, $1); }
  | simples ';' simple           { $$ = node_add(p, $1, $3); }
  ;

simple
  : values
  | assignment values            { $$ = node_add(p, $1, $2); }
  | name ':' expression '=' values { $$ = node_two(p, NODE_ASSIGN, @$, $1, $5); }
  | values UPDATE values         { $$ = node_update(p, $1, @2, $3); }
  | PASS                         { $$ = node_leaf(p, NODE_BLOCK, @$); }
  | BREAK                        { $$ = node_leaf(p, NODE_BREAK, @$); }
  | CONTINUE                     { $$ = node_leaf(p, NODE_CONTINUE, @$); }
  | RETURN                       { $$ = node_one(p, NODE_RETURN, @$, NULL); }
  | RETURN values                { $$ = node_one(p, NODE_RETURN, @$, $2); }
  | RAISE expression             { $$ = node_one(p, NODE_RAISE, @$, $2); }
  | ASSERT expression            { $$ = node_two(p, NODE_ASSERT, @$, $2, NULL); }
  | ASSERT expression ',' expression { $$ = node_two(p, NODE_ASSERT, @$, $2, $4); }
  | IMPORT modules               { $$ = $2; }
  | FROM path IMPORT '*'         { $$ = node_two(p, NODE_FROM, @$, $2, NULL); }
  | FROM path IMPORT imports     { $$ = node_two(p, NODE_FROM, @$, $2, $4); }
  | FROM path IMPORT '(' imports comma ')' { $$ = node_two(p, NODE_FROM, @$, $2, $5); }
  ;

assignment
  : values '='                   { $$ = node_one(p, NODE_ASSIGN, @1, node_target(p, $1)); }
  | assignment values '='        { $$ = node_add(p, $1, node_target(p, $2)); }
  ;

comma : %empty | ',' ;

modules
  : module                       { $$ = node_one(p, NODE_IMPORT, @$, $1); }
  | modules ',' module           { $$ = node_add(p, $1, $3); }
  ;

module
  : path                         { $$ = node_two(p, NODE_ALIAS, @$, $1, NULL); }
  | path AS name                 { $$ = node_two(p, NODE_ALIAS, @$, $1, $3); }
  ;

path
  : name                         { $$ = node_one(p, NODE_PATH, @$, $1); }
  | path '.' name                { $$ = node_add(p, $1, $3); }
  ;

imports
  : import                       { $$ = node_one(p, NODE_TUPLE, @$, $1); }
  | imports ',' import           { $$ = node_add(p, $1, $3); }
  ;

import
  : name                         { $$ = node_two(p, NODE_ALIAS, @$, $1, NULL); }
  | name AS name                 { $$ = node_two(p, NODE_ALIAS, @$, $1, $3); }
  ;

/* ---- Parameters; type annotations are read and dropped ---- */

result_type : %empty | ARROW expression ;

parameters
  : %empty                       { $$ = node_leaf(p, NODE_TUPLE, @$); }
  | parameter_list comma
  ;

parameter_list
  : parameter                    { $$ = node_one(p, NODE_TUPLE, @$, $1); }
  | parameter_list ',' parameter { $$ = node_add(p, $1, $3); }
  ;

parameter
  : lambda_parameter
  | name ':' expression
  | name ':' expression '=' expression { $$ = node_two(p, NODE_KEYWORD, @$, $1, $5); }
  ;

lambda_parameters
  : %empty                       { $$ = node_leaf(p, NODE_TUPLE, @$); }
  | lambda_list comma
  ;

lambda_list
  : lambda_parameter             { $$ = node_one(p, NODE_TUPLE, @$, $1); }
  | lambda_list ',' lambda_parameter { $$ = node_add(p, $1, $3); }
  ;

lambda_parameter
  : name
  | name '=' expression          { $$ = node_two(p, NODE_KEYWORD, @$, $1, $3); }
  | '*'                          { $$ = node_one(p, NODE_STAR, @$, NULL); }
  | '*' name                     { $$ = node_one(p, NODE_STAR, @$, $2); }
  | POWER name                   { $$ = node_one(p, NODE_DOUBLE_STAR, @$, $2); }
  ;

/* ---- Lists of expressions ---- */

values
  : items                        { $$ = $1->count == 1 ? $1->children[0] : $1; }
  | items ','
  ;

items
  : item                         { $$ = node_one(p, NODE_TUPLE, @$, $1); }
  | items ',' item               { $$ = node_add(p, $1, $3); }
  ;

item
  : expression
  | '*' sum                      { $$ = node_one(p, NODE_STAR, @$, $2); }
  ;

targets
  : target_list                  { $$ = node_target(p, $1->count == 1 ? $1->children[0] : $1); }
  | target_list ','              { $$ = node_target(p, $1); }
  ;

target_list
  : target                       { $$ = node_one(p, NODE_TUPLE, @$, $1); }
  | target_list ',' target       { $$ = node_add(p, $1, $3); }
  ;

target
  : primary
  | '*' primary                  { $$ = node_one(p, NODE_STAR, @$, $2); }
  ;

/* ---- Operators, from the loosest to the tightest ---- */

expression
  : disjunction
  | disjunction IF disjunction ELSE expression { $$ = node_three(p, NODE_CHOICE, @$, $1, $3, $5); }
  | LAMBDA lambda_parameters ':' expression
      { $$ = node_function(p, @$, "lambda", $2, node_one(p, NODE_RETURN, @4, $4)); }
  ;

disjunction
  : conjunction
  | disjunction OR conjunction   { $$ = node_chain(p, NODE_LOGIC, $1, OP_OR, $3); }
  ;

conjunction
  : negation
  | conjunction AND negation     { $$ = node_chain(p, NODE_LOGIC, $1, OP_AND, $3); }
  ;

negation
  : comparison
  | NOT negation                 { $$ = node_unary(p, @$, OP_NOT, $2); }
  ;

comparison : sum | comparisons ;

/* A fresh chain, as (a < b) < c is not a < b < c. */
comparisons
  : sum comparator sum
      { $$ = node_chain(p, NODE_COMPARISON, node_one(p, NODE_COMPARISON, @$, $1), $2, $3); }
  | comparisons comparator sum   { $$ = node_chain(p, NODE_COMPARISON, $1, $2, $3); }
  ;

comparator
  : '<'                          { $$ = OP_LESS; }
  | '>'                          { $$ = OP_GREATER; }
  | LESS_EQUAL                   { $$ = OP_LESS_EQUAL; }
  | GREATER_EQUAL                { $$ = OP_GREATER_EQUAL; }
  | EQUAL                        { $$ = OP_EQUAL; }
  | NOT_EQUAL                    { $$ = OP_NOT_EQUAL; }
  | IN                           { $$ = OP_IN; }
  | NOT IN                       { $$ = OP_NOT_IN; }
  | IS                           { $$ = OP_IS; }
  | IS NOT                       { $$ = OP_IS_NOT; }
  ;

sum
  : term
  | sum sign term                { $$ = node_chain(p, NODE_ARITHMETIC, $1, $2, $3); }
  ;

sign
  : '+'                          { $$ = OP_ADD; }
  | '-'                          { $$ = OP_SUBTRACT; }
  ;

term
  : factor
  | term multiplier factor       { $$ = node_chain(p, NODE_ARITHMETIC, $1, $2, $3); }
  ;

multiplier
  : '*'                          { $$ = OP_MULTIPLY; }
  | '/'                          { $$ = OP_DIVIDE; }
  | FLOOR_DIVIDE                 { $$ = OP_FLOOR_DIVIDE; }
  | '%'                          { $$ = OP_MODULO; }
  ;

factor
  : power
  | sign factor                  { $$ = node_unary(p, @$, $1, $2); }
  ;

power
  : primary
  | primary POWER factor         { $$ = node_chain(p, NODE_ARITHMETIC, $1, OP_POWER, $3); }
  ;

/* ---- Operands ---- */

primary
  : atom
  | primary '.' name             { $$ = node_two(p, NODE_ATTRIBUTE, @$, $1, $3); }
  | primary '[' subscripts ']'   { $$ = node_two(p, NODE_SUBSCRIPT, @$, $1, $3); }
  | primary '(' ')'              { $$ = node_two(p, NODE_CALL, @$, $1, node_leaf(p, NODE_TUPLE, @2)); }
  | primary '(' arguments comma ')' { $$ = node_two(p, NODE_CALL, @$, $1, $3); }
  | primary '(' comprehension ')'
      { $$ = node_two(p, NODE_CALL, @$, $1, node_one(p, NODE_TUPLE, @3, $3)); }
  ;

atom
  : name
  | strings                      { $$ = $1->count == 1 ? $1->children[0] : $1; }
  | INTEGER                      { $$ = node_number(p, NODE_INTEGER, @$); }
  | REAL                         { $$ = node_number(p, NODE_REAL, @$); }
  | TRUE                         { $$ = node_leaf(p, NODE_BOOLEAN, @$); $$->number = 1; }
  | FALSE                        { $$ = node_leaf(p, NODE_BOOLEAN, @$); }
  | NONE                         { $$ = node_leaf(p, NODE_NONE, @$); }
  | '(' ')'                      { $$ = node_leaf(p, NODE_TUPLE, @$); }
  | '(' values ')'               { $$ = node_recast($2, $2->kind, @$); }
  | '(' comprehension ')'        { $$ = node_recast($2, NODE_COMPREHENSION, @$); }
  | '[' ']'                      { $$ = node_leaf(p, NODE_LIST, @$); }
  | '[' items comma ']'          { $$ = node_recast($2, NODE_LIST, @$); }
  | '[' comprehension ']'        { $$ = node_recast($2, NODE_COMPREHENSION, @$); }
  | '{' '}'                      { $$ = node_leaf(p, NODE_DICT, @$); }
  | '{' entries comma '}'        { $$ = node_recast($2, NODE_DICT, @$); }
  | '{' items comma '}'          { $$ = node_recast($2, NODE_SET, @$); }
  | '{' dict_comprehension '}'   { $$ = node_recast($2, NODE_COMPREHENSION, @$); }
  ;

name : NAME                      { $$ = node_name(p, @$); } ;

strings
  : STRING                       { $$ = node_add_string(p, node_leaf(p, NODE_JOIN, @$), @1); }
  | strings STRING               { $$ = node_add_string(p, $1, @2); }
  ;

comprehension
  : expression loop              { $$ = node_two(p, NODE_COMPREHENSION, @$, $1, $2); }
  | comprehension clause         { $$ = node_add(p, $1, $2); }
  ;

dict_comprehension
  : pair loop                    { $$ = node_two(p, NODE_COMPREHENSION, @$, $1, $2); }
  | dict_comprehension clause    { $$ = node_add(p, $1, $2); }
  ;

loop : FOR targets IN disjunction { $$ = node_two(p, NODE_FOR, @$, $2, $4); } ;

clause
  : loop
  | IF disjunction               { $$ = node_one(p, NODE_IF, @$, $2); }
  ;

entries
  : entry                        { $$ = node_one(p, NODE_DICT, @$, $1); }
  | entries ',' entry            { $$ = node_add(p, $1, $3); }
  ;

entry
  : pair
  | POWER sum                    { $$ = node_one(p, NODE_DOUBLE_STAR, @$, $2); }
  ;

pair : expression ':' expression { $$ = node_two(p, NODE_PAIR, @$, $1, $3); } ;

arguments
  : argument                     { $$ = node_one(p, NODE_TUPLE, @$, $1); }
  | arguments ',' argument       { $$ = node_add(p, $1, $3); }
  ;

argument
  : expression
  | name '=' expression          { $$ = node_two(p, NODE_KEYWORD, @$, $1, $3); }
  | '*' expression               { $$ = node_one(p, NODE_STAR, @$, $2); }
  | POWER expression             { $$ = node_one(p, NODE_DOUBLE_STAR, @$, $2); }
  ;

subscripts
  : subscript_list               { $$ = $1->count == 1 ? $1->children[0] : $1; }
  | subscript_list ','
  ;

subscript_list
  : subscript                    { $$ = node_one(p, NODE_TUPLE, @$, $1); }
  | subscript_list ',' subscript { $$ = node_add(p, $1, $3); }
  ;

subscript
  : item
  | optional ':' optional        { $$ = node_three(p, NODE_SLICE, @$, $1, $3, NULL); }
  | optional ':' optional ':' optional { $$ = node_three(p, NODE_SLICE, @$, $1, $3, $5); }
  ;

optional
  : %empty                       { $$ = NULL; }
  | expression
  ;

%%

static int yylex(YYSTYPE *value, Span *span, Parser *p) {
  (void)value;
  const bool give_up = p->too_deep || p->source->num_errors > SOURCE_MAX_ERRORS;
  if (give_up || p->next == p->tokens.count) return TOKEN_YYEOF;
  *span = p->tokens.list[p->next].span;
  return p->tokens.list[p->next++].kind;
}

/* Bison calls this only when its stack is full. */
static void yyerror(const Span *span, Parser *p, const char *message) {
  (void)message;
  tokens_report_nesting(p->source, *span);
}

static bool expects(const yypcontext_t *context, yysymbol_kind_t kind) {
  yysymbol_kind_t expected[YYNTOKENS];
  const int count = yypcontext_expected_tokens(context, expected, YYNTOKENS);
  for (int n = 0; n < count; n++)
    if (expected[n] == kind) return true;
  return false;
}

/* Dozens of tokens may be valid at one place, so the message names what is likely to be missing. */
static const char *advice(const yypcontext_t *context, const Parser *p) {
  enum { FEW = 3 };
  const yysymbol_kind_t found = yypcontext_token(context);
  yysymbol_kind_t expected[FEW];
  if (found == YYSYMBOL_LAMBDA || (p->next > 1 && p->tokens.list[p->next - 2].kind == TOKEN_LAMBDA))
    return "'lambda' is a keyword, so call a variable lmbda or λ";
  if (expects(context, YYSYMBOL_INTEGER)) return "expected an expression";
  if (yypcontext_expected_tokens(context, expected, FEW) == 1 && expected[0] == YYSYMBOL_INDENT)
    return "expected an indented block";
  if (!expects(context, YYSYMBOL_EQUAL))
    return expects(context, YYSYMBOL_NAME) ? "expected a name" : "the statement is incomplete";
  if (found == YYSYMBOL_NEWLINE)
    return expects(context, YYSYMBOL_ELSE) ? "expected 'else'" : "expected ':'";
  return "is an operator or a comma missing?";
}

static int yyreport_syntax_error(const yypcontext_t *context, Parser *p) {
  if (!p->too_deep)
    source_error(p->source, *yypcontext_location(context), "unexpected %s; %s",
                 yysymbol_name(yypcontext_token(context)), advice(context, p));
  return 0;
}

static Node *parse(Source *source, Span span, bool is_expression) {
  const int errors_before = source->num_errors;
  Parser parser = {.source = source, .tokens = tokens_read(source, span, is_expression)};
  if (source->num_errors == errors_before) yyparse(&parser);
  return source->num_errors == errors_before ? parser.result : NULL;
}

Node *syntax_parse(Source *source, Span span) { return parse(source, span, false); }

Node *syntax_parse_expression(Source *source, Span span) { return parse(source, span, true); }
