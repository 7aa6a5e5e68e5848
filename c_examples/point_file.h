/* Reads a plain text file of points for the examples, and prints how it was read.
 *
 * A row is numbers separated by blanks, commas or semicolons. A header that names x, y and z picks those columns.
 * Comments (#, %, !, or a line with //) may stand anywhere, and text before or after the rows. Anything else is
 * refused with its line, so that no row is lost unnoticed. */
#ifndef POINT_FILE_H
#define POINT_FILE_H

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LINE = 4096, MAX_FIELDS = MAX_LINE / 2 };

typedef struct {
  double *xyz; /* count x dim; the caller frees it */
  size_t count, dim;
} point_list;

/* Returns 1 for a line, 0 at the end, and -1 for one that is too long or not text. */
static int next_line(FILE *file, char *line) {
  size_t length = 0;
  int c;
  while ((c = getc(file)) != EOF && c != '\n' && c != '\r') {
    if (c == 0 || length + 1 == MAX_LINE) return -1;
    line[length++] = (char)c;
  }
  line[length] = 0;
  if (c == '\r' && (c = getc(file)) != '\n') ungetc(c, file);
  if (strncmp(line, "\xEF\xBB\xBF", 3) == 0) memmove(line, line + 3, length - 2);
  return c != EOF || length > 0;
}

/* Cuts a line into fields, in place. An empty field between two separators counts. */
static size_t split(char *line, char **fields) {
  size_t count = 0;
  const char *first = line + strspn(line, " \t"), *last = strrchr(line, ',');
  const char *gap = first + strcspn(first, " \t"), *second = gap + strspn(gap, " \t");
  /* "1,5;2,5" and "1,5 2,5" have decimal commas; "1, 5" and "1,5" do not. */
  int decimal_commas = strchr(line, ';') || (last && !strchr(line, '.') && *second && *second != ',' &&
                                             gap[-1] != ',' && isdigit((unsigned char)last[1]));
  for (char *c = line; *c; c++) {
    if (*c == ',' && decimal_commas) *c = '.';
    if (*c == '"') *c = ' ';
  }
  for (char *c = line + strspn(line, " \t"); *c && count < MAX_FIELDS; c += strspn(c, " \t")) {
    char *end = c + strcspn(c, " \t,;");
    fields[count++] = c;
    c = end + strspn(end, " \t");
    c += *c == ',' || *c == ';';
    *end = 0;
  }
  return count;
}

static int parse_number(const char *field, double *value) {
  char *end;
  *value = strtod(field, &end);
  return end != field && !*end;
}

/* Which of a row's fields are coordinates. */
typedef struct {
  size_t width, dim, columns[MAX_FIELDS];
} layout;

/* Finds the columns that a header calls x, y and perhaps z, also as in "X", "x_m", "tx" or "x [mm]". */
static void read_header(char **fields, size_t count, layout *rows) {
  layout named = {0, 0, {0}};
  for (size_t axis = 0; axis < 3 && named.dim == axis; axis++) {
    named.width = 0;
    for (size_t i = 0; i < count; i++) {
      const char *name = fields[i] + (fields[i][0] == 't' || fields[i][0] == 'p');
      if (named.dim == axis && tolower((unsigned char)name[0]) == "xyz"[axis] && !isalpha((unsigned char)name[1]))
        named.columns[named.dim++] = named.width;
      named.width += fields[i][0] != '[' && fields[i][0] != '(';
    }
  }
  if (named.dim >= 2) *rows = named;
}

/* Tells words from a row of numbers, be it damaged. "NACA 4412" and "4412 airfoil" are words; "1.0 n/a" is a row. */
static int is_text(char **fields, size_t count, int starts_paragraph) {
  size_t words = 0, numbers = 0, with_digits = 0;
  double value;
  for (size_t i = 0; i < count; i++) {
    unsigned char initial = (unsigned char)fields[i][0];
    int is_number = parse_number(fields[i], &value);
    numbers += (size_t)is_number;
    words += !is_number && (isalpha(initial) || initial > 127);
    with_digits += strpbrk(fields[i], "0123456789") != NULL;
  }
  if (count == 1 && starts_paragraph && !strchr(fields[0], '.')) return 1; /* a count or a name */
  if (parse_number(fields[0], &value)) return words && starts_paragraph && !strchr(fields[0], '.');
  return !with_digits || (words && (!numbers || with_digits < count || starts_paragraph));
}

/* Returns NULL, or what is wrong with the row. */
static const char *append_row(point_list *list, char **fields, size_t count, const layout *rows) {
  if (count != rows->width) return "the number of columns differs from the first row's";
  if ((list->count & (list->count - 1)) == 0) { /* full at each power of two */
    double *grown = realloc(list->xyz, (2 * list->count + 1) * rows->dim * sizeof(double));
    if (!grown) return "out of memory";
    list->xyz = grown;
  }
  double *point = list->xyz + list->count++ * rows->dim;
  for (size_t k = 0; k < rows->dim; k++)
    if (!parse_number(fields[rows->columns[k]], &point[k]) || !isfinite(point[k]))
      return "a coordinate is not a finite number";
  return NULL;
}

/* An airfoil in Lednicer's form has a row of two counts, then each surface from the nose to the tail. */
static void join_lednicer_surfaces(point_list *list) {
  double *p = list->xyz;
  size_t turns = 0, second = 0;
  if (list->dim != 2 || p[0] < 2 || p[1] < 2 || p[0] != floor(p[0]) || p[0] + p[1] + 1 != (double)list->count) return;
  for (size_t i = 2; i < list->count; i++)
    if (p[2 * i] < p[2 * i - 2]) turns++, second = i - 1;
  if (turns != 1 || p[2] != p[2 * second + 2]) return;
  memmove(p, p + 2, --list->count * 2 * sizeof *p);
  for (size_t i = 0; i < second / 2 * 2; i++) {
    size_t mirror = 2 * (second - 1 - i / 2) + i % 2;
    double kept = p[i];
    p[i] = p[mirror];
    p[mirror] = kept;
  }
  printf("  Lednicer airfoil: a row of counts, then surfaces of %zu and %zu points, joined at the nose\n", second,
         list->count - second);
}

/* Settles the layout at the first row: the header's, if that fits, or else every column. */
static void start_rows(layout *rows, size_t width, size_t line) {
  if (rows->width != width)
    for (rows->width = width, rows->dim = 0; rows->dim < width; rows->dim++) rows->columns[rows->dim] = rows->dim;
  printf("  the rows start at line %zu; coordinates from columns", line);
  for (size_t k = 0; k < rows->dim; k++) printf(" %zu", rows->columns[k] + 1);
  printf(" of %zu\n", width);
}

/* These begin like a comment, but stand for a number that is missing. */
static int has_spreadsheet_error(const char *line) {
  static const char *const errors[] = {"#N/A", "#NV", "#DIV/0", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"};
  const char *mark = line + strcspn(line, "#%!");
  for (size_t i = 0; i < sizeof errors / sizeof *errors; i++)
    if (!strncmp(mark, errors[i], strlen(errors[i]))) return 1;
  return 0;
}

/* Returns NULL, or what is wrong with line *number. */
static const char *read_rows(FILE *file, point_list *list, size_t *number) {
  char line[MAX_LINE], text[MAX_LINE], *fields[MAX_FIELDS];
  layout rows = {0, 0, {0}};
  size_t text_after_rows = 0;
  int starts_paragraph = 1, status;
  double value;
  for (*number = 1; (status = next_line(file, line)) > 0; ++*number) {
    strcpy(text, line);
    size_t marks = strspn(line, " \t#%!/");
    int is_comment = marks > strspn(line, " \t");
    if (has_spreadsheet_error(line)) return "a cell holds a spreadsheet's error in place of a number";
    line[marks + strcspn(line + marks, "#%!")] = 0;
    size_t count = split(line + (is_comment ? marks : 0), fields);
    int fits_header = count == rows.width && rows.dim < count && parse_number(fields[rows.columns[0]], &value);

    if (!count) {
      starts_paragraph = 1;
    } else if (is_comment || (!fits_header && is_text(fields, count, starts_paragraph))) {
      if (!is_comment) printf("  line %zu skipped as text: %s\n", *number, text);
      if (!is_comment && list->count && !text_after_rows) text_after_rows = *number;
      if (!list->count) read_header(fields, count, &rows);
    } else if (text_after_rows) {
      *number = text_after_rows;
      return "there is text between the rows of numbers";
    } else {
      if (!list->count && count < 2) return "a point needs two or more coordinates";
      if (!list->count) start_rows(&rows, count, *number);
      const char *fault = append_row(list, fields, count, &rows);
      if (fault) return fault;
      starts_paragraph = 0;
    }
  }
  list->dim = rows.dim;
  if (status < 0) return "this is not a line of UTF-8 or ASCII text, of at most 4095 bytes";
  if (ferror(file)) return strerror(errno);
  return list->count ? NULL : "the file ends without a row of numbers";
}

/* A NACA 2412 section, from the tail over the nose and back, with its points crowded at both. */
static point_list naca_section(size_t count) {
  point_list list = {malloc(count * 2 * sizeof(double)), count, 2};
  for (size_t i = 0; list.xyz && i < count; i++) {
    double angle = 2 * acos(-1) * (double)i / (double)(count - 1), x = (1 + cos(angle)) / 2;
    double half = 0.6 * (0.2969 * sqrt(x) - x * (0.126 + x * (0.3516 - x * (0.2843 - x * 0.1015))));
    double bend = 0.02 / (x < 0.4 ? 0.16 : 0.36), tilt = atan(2 * bend * (0.4 - x));
    if (2 * i >= count) half = -half;
    list.xyz[2 * i] = x - half * sin(tilt);
    list.xyz[2 * i + 1] = 0.02 - bend * (x - 0.4) * (x - 0.4) + half * cos(tilt);
  }
  printf("A generated NACA 2412 section: %zu points in 2-D\n", count);
  return list;
}

/* Reads the file, or makes a NACA section if path is NULL. On failure, says why and returns xyz = NULL. */
static point_list load_points(const char *path) {
  point_list list = {NULL, 0, 0};
  if (!path) return naca_section(13);
  FILE *file = fopen(path, "rb");
  if (!file) return perror(path), list;
  size_t line;
  printf("Reading %s\n", path);
  const char *fault = read_rows(file, &list, &line);
  fclose(file);
  if (fault) {
    fflush(stdout);
    fprintf(stderr, "%s: line %zu: %s\n", path, line, fault);
    free(list.xyz);
    list.xyz = NULL;
    return list;
  }
  join_lednicer_surfaces(&list);
  printf("  %zu points in %zu-D\n", list.count, list.dim);
  return list;
}

/* Whether the points run on into their start, as a lap does. An airfoil turns back there, and is left open. */
static int is_loop(point_list list) {
  if (list.count < 5) return 0;
  const double *first = list.xyz, *last = first + (list.count - 1) * list.dim, *before = last - list.dim;
  double gap = 0, steps = 0, onward = 0, ahead = 0;
  for (size_t k = 0; k < list.dim; k++) {
    double in = last[k] - before[k], across = first[k] - last[k], out = first[list.dim + k] - first[k];
    gap += across * across;
    steps += in * in + out * out;
    onward += in * out;
    ahead += (in + out) * across;
  }
  return gap <= steps && onward > 0 && ahead >= 0;
}

#endif
