/* Monitors seldom share a unit, so each has a panel and a scale of its own. */
#include "io/plot.h"

#include "io/axis.h"
#include "io/file.h"

#include <math.h>
#include <string.h>

/* In pixels. */
enum {
  FRAME_WIDTH = 560,
  FRAME_HEIGHT = 170,
  ABOVE_FRAME = 34,
  BELOW_FRAME = 38,
  RIGHT_OF_FRAME = 30,
  TITLE_HEIGHT = 30,
  PANEL_HEIGHT = ABOVE_FRAME + FRAME_HEIGHT + BELOW_FRAME,
  DIGIT_WIDTH = 8
};
enum { MOST_PANELS_IN_ONE_COLUMN = 3, MOST_POINTS_WITH_DOTS = 40 };

/* Okabe and Ito's, which colour-blind readers can tell apart. */
static const char *const colours[] = {"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00"};

typedef struct {
  FILE *stream;
  const IrkHistory *history;
  int column;
  IrkAxis time, value;
} Panel;

typedef struct {
  double x, y;
} Point;

static IrkSamples samples_of(const IrkHistory *history, int column) {
  return (IrkSamples){history->rows + column, history->num_rows, irk_history_width(history)};
}

static Point point_at(const Panel *panel, size_t row) {
  const double *values = irk_history_row(panel->history, row);
  return (Point){FRAME_WIDTH * irk_axis_position(&panel->time, values[IRK_COLUMN_TIME]),
                 FRAME_HEIGHT * (1 - irk_axis_position(&panel->value, values[panel->column]))};
}

static void draw_axes(const Panel *panel) {
  FILE *svg = panel->stream;
  IrkTick ticks[IRK_MAX_TICKS];
  for (int i = 0, count = irk_axis_ticks(&panel->time, ticks); i < count; i++) {
    const double x = FRAME_WIDTH * ticks[i].position;
    fprintf(svg, "<path d=\"M%.1f 0v%d\" stroke=\"#e4e4e4\"/>", x, FRAME_HEIGHT);
    fprintf(svg, "<text x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">%s</text>\n", x,
            FRAME_HEIGHT + 17, ticks[i].label.text);
  }
  for (int i = 0, count = irk_axis_ticks(&panel->value, ticks); i < count; i++) {
    const double y = FRAME_HEIGHT * (1 - ticks[i].position);
    fprintf(svg, "<path d=\"M0 %.1fh%d\" stroke=\"#e4e4e4\"/>", y, FRAME_WIDTH);
    fprintf(svg, "<text x=\"-7\" y=\"%.1f\" text-anchor=\"end\">%s</text>\n", y + 4,
            ticks[i].label.text);
  }
  fprintf(svg, "<rect width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"#888\"/>\n", FRAME_WIDTH,
          FRAME_HEIGHT);
  fprintf(svg, "<text x=\"%d\" y=\"%d\" text-anchor=\"middle\" font-style=\"italic\">t</text>\n",
          FRAME_WIDTH / 2, FRAME_HEIGHT + 33);
}

/* Continues the path through the rows from `row` on that share its column of pixels, keeping only
 * their extremes and the last, so that a long run makes a small file. Returns the next row. */
static size_t trace_pixel_column(const Panel *panel, size_t row) {
  const Point first = point_at(panel, row);
  Point top = first, bottom = first, last = first;
  for (row++; row < panel->history->num_rows; row++) {
    const Point next = point_at(panel, row);
    if (!isfinite(next.y) || floor(next.x) != floor(first.x)) break;
    if (next.y < top.y) top = next;
    if (next.y > bottom.y) bottom = next;
    last = next;
  }
  const Point stops[] = {first, top.x < bottom.x ? top : bottom, top.x < bottom.x ? bottom : top,
                         last};
  for (int i = 0; i < 4; i++)
    if (i == 0 || stops[i].x != stops[i - 1].x)
      fprintf(panel->stream, "%.2f %.2f ", stops[i].x, stops[i].y);
  return row;
}

/* A value that the axis cannot show breaks the line. */
static void draw_curve(const Panel *panel, const char *colour) {
  FILE *svg = panel->stream;
  const size_t num_rows = panel->history->num_rows;
  fprintf(svg, "<path fill=\"none\" stroke=\"%s\" stroke-width=\"1.8\" d=\"", colour);
  bool drawing = false;
  for (size_t row = 0; row < num_rows;) {
    const bool shown = isfinite(point_at(panel, row).y);
    if (shown && !drawing) fputc('M', svg);
    drawing = shown;
    row = shown ? trace_pixel_column(panel, row) : row + 1;
  }
  fputs("\"/>\n", svg);
  if (num_rows > MOST_POINTS_WITH_DOTS) return;
  for (size_t row = 0; row < num_rows; row++) {
    const Point dot = point_at(panel, row);
    if (isfinite(dot.y))
      fprintf(svg, "<circle cx=\"%.2f\" cy=\"%.2f\" r=\"2.5\" fill=\"%s\"/>\n", dot.x, dot.y,
              colour);
  }
}

static void draw_panel(FILE *svg, const IrkHistory *history, int monitor, int left, int top) {
  const int column = IRK_COLUMN_MONITORS + monitor;
  const Panel panel = {svg, history, column,
                       irk_axis_spanning(samples_of(history, IRK_COLUMN_TIME)),
                       irk_axis_around(samples_of(history, column))};
  fprintf(svg, "<g transform=\"translate(%d.5 %d.5)\">\n", left, top);
  fputs("<text y=\"-10\" font-size=\"14\" font-weight=\"bold\">", svg);
  irk_write_xml(svg, irk_history_heading(history, column));
  fputs("</text>\n", svg);
  draw_axes(&panel);
  draw_curve(&panel, colours[monitor % (sizeof colours / sizeof *colours)]);
  fputs("</g>\n", svg);
}

/* Room for the longest label of any panel. */
static int left_margin(const IrkHistory *history) {
  size_t longest = 0;
  for (int column = IRK_COLUMN_MONITORS; column < irk_history_width(history); column++) {
    const IrkAxis axis = irk_axis_around(samples_of(history, column));
    IrkTick ticks[IRK_MAX_TICKS];
    for (int i = 0, count = irk_axis_ticks(&axis, ticks); i < count; i++)
      if (strlen(ticks[i].label.text) > longest) longest = strlen(ticks[i].label.text);
  }
  return 20 + DIGIT_WIDTH * (int)longest;
}

static void draw(FILE *svg, const char *title, const IrkHistory *history) {
  const int across = history->num_monitors > MOST_PANELS_IN_ONE_COLUMN ? 2 : 1;
  const int down = (history->num_monitors + across - 1) / across;
  const int margin = left_margin(history);
  const int panel_width = margin + FRAME_WIDTH + RIGHT_OF_FRAME;
  const int width = across * panel_width, height = TITLE_HEIGHT + down * PANEL_HEIGHT + 6;
  fprintf(svg,
          "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
          "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
          "viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" font-size=\"12\" fill=\"#222\" "
          "stroke-linejoin=\"round\">\n"
          "<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n"
          "<text x=\"50%%\" y=\"24\" font-size=\"16\" text-anchor=\"middle\">",
          width, height, width, height);
  irk_write_xml(svg, title);
  fputs("</text>\n", svg);
  for (int monitor = 0; monitor < history->num_monitors; monitor++)
    draw_panel(svg, history, monitor, monitor % across * panel_width + margin,
               TITLE_HEIGHT + monitor / across * PANEL_HEIGHT + ABOVE_FRAME);
  fputs("</svg>\n", svg);
}

int irk_plot_write(const char *path, const char *title, const IrkHistory *history) {
  IrkFile draft;
  const int error = irk_file_open(&draft, path);
  if (error) return error;
  draw(draft.stream, title, history);
  return irk_file_commit(&draft, false);
}
