#include "io/vtu.h"

#include "io/text.h"

#include <string.h>

/* An array on its way to the stream. Base64 turns three bytes into four characters. */
enum { TRIPLES = 1024 };
typedef struct {
  FILE *stream;
  size_t held;
  unsigned char bytes[3 * TRIPLES];
} Encoder;

static void encode_held(Encoder *encoder) {
  static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  const size_t triples = (encoder->held + 2) / 3, missing = 3 * triples - encoder->held;
  char text[4 * TRIPLES];
  memset(encoder->bytes + encoder->held, 0, missing);
  for (size_t i = 0; i < triples; i++) {
    const unsigned char *triple = encoder->bytes + 3 * i;
    const unsigned bits = (unsigned)triple[0] << 16 | (unsigned)triple[1] << 8 | triple[2];
    for (int k = 0; k < 4; k++) text[4 * i + k] = digits[(bits >> (18 - 6 * k)) & 63];
  }
  memset(text + 4 * triples - missing, '=', missing);
  fwrite(text, 4, triples, encoder->stream);
  encoder->held = 0;
}

static void put(Encoder *encoder, const void *bytes, size_t length) {
  for (const char *next = bytes; length > 0;) {
    const size_t room = sizeof encoder->bytes - encoder->held;
    const size_t taken = length < room ? length : room;
    memcpy(encoder->bytes + encoder->held, next, taken);
    encoder->held += taken;
    next += taken;
    length -= taken;
    if (encoder->held == sizeof encoder->bytes) encode_held(encoder);
  }
}

/* The contents start with their size in bytes. */
static void begin_array(Encoder *encoder, const char *type, const char *name, int width,
                        uint64_t size) {
  fprintf(encoder->stream, "<DataArray type=\"%s\" Name=\"", type);
  irk_write_xml(encoder->stream, name);
  if (width > 1) fprintf(encoder->stream, "\" NumberOfComponents=\"%d", width);
  fputs("\" format=\"binary\">", encoder->stream);
  put(encoder, &size, sizeof size);
}

static void end_array(Encoder *encoder) {
  encode_held(encoder);
  fputs("</DataArray>\n", encoder->stream);
}

static void write_point_array(Encoder *encoder, const IrkVtu *vtu, IrkVtuArray array) {
  const size_t size = vtu->num_points * array.width * sizeof *array.values;
  begin_array(encoder, "Float64", array.name, array.width, size);
  put(encoder, array.values, size);
  end_array(encoder);
}

static void write_cells(Encoder *encoder, const IrkVtu *vtu) {
  const size_t size = vtu->num_cells * vtu->nodes_per_cell * sizeof *vtu->connectivity;
  begin_array(encoder, "Int64", "connectivity", 1, size);
  put(encoder, vtu->connectivity, size);
  end_array(encoder);

  begin_array(encoder, "Int64", "offsets", 1, vtu->num_cells * sizeof(int64_t));
  for (int64_t cell = 0; cell < vtu->num_cells; cell++) {
    const int64_t end = (cell + 1) * vtu->nodes_per_cell;
    put(encoder, &end, sizeof end);
  }
  end_array(encoder);

  const uint8_t type = (uint8_t)vtu->cell_type;
  begin_array(encoder, "UInt8", "types", 1, vtu->num_cells);
  for (int64_t cell = 0; cell < vtu->num_cells; cell++) put(encoder, &type, sizeof type);
  end_array(encoder);
}

/* Names the first array of this width as the one that a viewer shows at once. */
static void write_active(FILE *stream, const IrkVtu *vtu, const char *role, int width) {
  for (int i = 0; i < vtu->num_arrays; i++) {
    if (vtu->arrays[i].width != width) continue;
    fprintf(stream, " %s=\"", role);
    irk_write_xml(stream, vtu->arrays[i].name);
    fputc('"', stream);
    return;
  }
}

void irk_vtu_write(const IrkVtu *vtu, double time, FILE *stream) {
  const uint16_t one = 1;
  Encoder encoder = {.stream = stream};
  fprintf(stream,
          "<?xml version=\"1.0\"?>\n"
          "<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" byte_order=\"%s\" "
          "header_type=\"UInt64\">\n<UnstructuredGrid>\n"
          "<FieldData><DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" "
          "format=\"ascii\">%s</DataArray></FieldData>\n"
          "<Piece NumberOfPoints=\"%lld\" NumberOfCells=\"%lld\">\n<Points>\n",
          *(const char *)&one ? "LittleEndian" : "BigEndian", irk_numeral(time).text,
          (long long)vtu->num_points, (long long)vtu->num_cells);
  write_point_array(&encoder, vtu, (IrkVtuArray){"Points", 3, vtu->points});
  fputs("</Points>\n<Cells>\n", stream);
  write_cells(&encoder, vtu);
  fputs("</Cells>\n<PointData", stream);
  write_active(stream, vtu, "Scalars", 1);
  write_active(stream, vtu, "Vectors", 3);
  fputs(">\n", stream);
  for (int i = 0; i < vtu->num_arrays; i++) write_point_array(&encoder, vtu, vtu->arrays[i]);
  fputs("</PointData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", stream);
}
