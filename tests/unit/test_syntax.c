/* The parser's trees, against the grouping that Python's grammar gives. */
#include "base/text.h"
#include "suite.h"
#include "syntax/tree.h"

static const char *const labels[NODE_PATH + 1] = {
    [NODE_TUPLE] = "tuple", [NODE_LIST] = "list",    [NODE_CHOICE] = "choice", [NODE_CALL] = "call",
    [NODE_SLICE] = "slice", [NODE_ASSIGN] = "set",   [NODE_IF] = "if",         [NODE_FOR] = "for",
    [NODE_BLOCK] = "do",    [NODE_SUBSCRIPT] = "at", [NODE_ATTRIBUTE] = "dot", [NODE_JOIN] = "join",
    [NODE_FIELD] = "field"};

static void print_tree(Text *text, const Node *node);

/* A chain of `count` parts, as nested pairs. */
static void print_chain(Text *text, const Node *node, int count) {
  if (count == 1) {
    print_tree(text, node->children[0]);
    return;
  }
  text_printf(text, "(");
  print_chain(text, node, count - 1);
  text_printf(text, " %s ", operator_text(node->children[count - 1]->op));
  print_tree(text, node->children[count - 1]->children[0]);
  text_printf(text, ")");
}

static void print_tree(Text *text, const Node *node) {
  if (!node) {
    text_printf(text, "_");
  } else if (node->kind == NODE_NAME || node->kind == NODE_STRING) {
    text_printf(text, node->kind == NODE_NAME ? "%s" : "<%s>", node->text);
  } else if (node->kind == NODE_INTEGER || node->kind == NODE_REAL) {
    text_printf(text, "%g", node->number);
  } else if (node->count > 1 && node->children[1] && node->children[1]->kind == NODE_LINK) {
    print_chain(text, node, node->count);
  } else if (node->kind == NODE_BLOCK && node->count == 1) {
    print_tree(text, node->children[0]);
  } else {
    text_printf(text, "%s(",
                node->kind == NODE_UNARY ? operator_text(node->op) : labels[node->kind]);
    for (int n = 0; n < node->count; n++) {
      text_printf(text, "%s", n ? " " : "");
      print_tree(text, node->children[n]);
    }
    text_printf(text, ")");
  }
}

static const char *const samples[][2] = {
    {"-x**2", "-((x ** 2))"},
    {"2**-x**y", "(2 ** -((x ** y)))"},
    {"a - b - c * d / e", "((a - b) - ((c * d) / e))"},
    {"a - (b - c)", "(a - (b - c))"},
    {"(a + b)**2 * c", "(((a + b) ** 2) * c)"},
    {"not a == b or c and d", "(not((a == b)) or (c and d))"},
    {"a is not b", "(a is not b)"},
    {"a if b else c if d else e", "choice(a b choice(c d e))"},
    {"x, = (y,)", "set(tuple(x) tuple(y))"},
    {"u.dx(0)[1:, ::2]", "at(call(dot(u dx) tuple(0)) tuple(slice(1 _ _) slice(_ _ 2)))"},
    {"[1_000, 1., .5e1, 2E-3]", "list(1000 1 5 0.002)"},
    {"'a\\tb\\u03bd\\q' r'\\n'", "join(<a\tbν\\q> <\\n>)"},
    {"'\\101\\x42\\608\\\nz'", "<AB08z>"},
    {"'''it's\n\"so\"'''", "<it's\n\"so\">"},
    {"f'u{i + 1}{{}}'", "join(<u> field((i + 1)) <{}>)"},
    {"µ + μ", "(μ + μ)"},
    {"a = (1 +  # so\n\n  2) \\\n * 3", "set(a ((1 + 2) * 3))"},
    {"if a:\n\tb\n\n # c\n\tif c: d; e\nelif f:\n  g\nelse:\n    h",
     "if(a do(b if(c do(d e))) f g h)"},
    {"for i, j in x:\n  a\nb", "do(for(tuple(i j) x a) b)"},
    {"# nothing", "do()"},
};

START_TEST(tree_has_pythons_grouping) {
  Arena *arena = arena_create();
  Source *source = source_from_bytes(arena, "m", samples[_i][0], strlen(samples[_i][0]), stderr);
  Text text = {.arena = arena};
  print_tree(&text, syntax_parse(source, (Span){0, source->length}));
  ck_assert_str_eq(text_string(&text), samples[_i][1]);
  arena_destroy(arena);
}
END_TEST

START_TEST(a_long_sum_is_a_flat_tree) {
  Arena *arena = arena_create();
  Text text = {.arena = arena};
  for (int n = 0; n < 50000; n++) text_printf(&text, "%sx", n ? " + " : "");
  Source *source = source_from_bytes(arena, "m", text.bytes, text.length, stderr);
  const Node *sum = syntax_parse_expression(source, (Span){0, source->length});
  ck_assert_int_eq(sum->count, 50000);
  ck_assert_int_eq(sum->depth, 2);
  arena_destroy(arena);
}
END_TEST

Suite *test_suite(void) {
  TCase *tests = tcase_create("syntax");
  tcase_add_loop_test(tests, tree_has_pythons_grouping, 0, sizeof samples / sizeof *samples);
  tcase_add_test(tests, a_long_sum_is_a_flat_tree);
  Suite *suite = suite_create("syntax");
  suite_add_tcase(suite, tests);
  return suite;
}
