/* Reads a plain text file of points for the examples, and prints how it was read.
 *
 * A row is numbers separated by blanks, commas or semicolons. Comments (#, %, !) may stand anywhere, and text
 * before or after the rows. Anything else is refused with its line, so that no row is lost unnoticed. */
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

/* Finds the columns that a header calls x, y and z, also as in "X", "x_m" or "tx". Returns how many. */
static size_t named_columns(char **names, size_t count, size_t *columns) {
  for (size_t axis = 0; axis < 3; axis++) {
    size_t i = 0;
    for (; i < count; i++) {
      const char *name = names[i] + (names[i][0] == 't' || names[i][0] == 'p');
      if (tolower((unsigned char)name[0]) == "xyz"[axis] && !isalpha((unsigned char)name[1])) break;
    }
    if (i == count) return axis < 2 ? 0 : axis;
    columns[axis] = i;
  }
  return 3;
}

static int append_row(point_list *list, const double *row, const size_t *columns) {
  if ((list->count & (list->count - 1)) == 0) { /* full at each power of two */
    double *grown = realloc(list->xyz, (2 * list->count + 1) * list->dim * sizeof(double));
    if (!grown) return 0;
    list->xyz = grown;
  }
  for (size_t k = 0; k < list->dim; k++) list->xyz[list->count * list->dim + k] = row[columns[k]];
  list->count++;
  return 1;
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

/* Returns NULL, or what is wrong with line *number. */
static const char *read_rows(FILE *file, point_list *list, size_t *number) {
  char line[MAX_LINE], text[MAX_LINE], *fields[MAX_FIELDS];
  size_t columns[MAX_FIELDS], width = 0, named = 0, header_width = 0, text_after_rows = 0;
  double row[MAX_FIELDS];
  int after_gap = 1, status;
  for (*number = 1; (status = next_line(file, line)) > 0; ++*number) {
    size_t comment = strcspn(line, "#%!"), count, numbers = 0, words = 0;
    int only_comment = line[comment] && comment == strspn(line, " \t");
    strcpy(text, line);
    if (!only_comment) line[comment] = 0;
    count = split(only_comment ? line + comment + 1 : line, fields);
    for (size_t i = 0; i < count; i++) {
      if (parse_number(fields[i], &row[i])) numbers++;
      else if (isalpha((unsigned char)fields[i][0]) || (unsigned char)fields[i][0] > 127) words++;
    }
    if (!list->count && words && !numbers) named = named_columns(fields, header_width = count, columns);
    if (only_comment || !count) {
      after_gap |= !count;
      continue;
    }
    /* A lone number on top is a count or a name. Only a title or a new paragraph may start with a number. */
    if (!list->count && count == 1) numbers = 0;
    if (!numbers ? words || !strpbrk(text, "0123456789") || !list->count
                 : words && (after_gap || text_after_rows || !parse_number(fields[0], row))) {
      printf("  line %zu skipped as text: %s\n", *number, text);
      if (list->count && !text_after_rows) text_after_rows = *number;
      continue;
    }
    if (text_after_rows) return *number = text_after_rows, "there is text between the rows of numbers";
    if (numbers < count) return "a field is not a number";
    if (!list->count) {
      width = count;
      list->dim = named && header_width == width ? named : width;
      printf("  the rows start at line %zu; coordinates from columns", *number);
      for (size_t k = 0; k < list->dim; k++) {
        if (!named || header_width != width) columns[k] = k;
        printf(" %zu", columns[k] + 1);
      }
      printf(" of %zu\n", width);
    }
    if (count != width) return "the number of columns differs from the first row's";
    for (size_t k = 0; k < list->dim; k++)
      if (!isfinite(row[columns[k]])) return "a coordinate is not finite";
    if (!append_row(list, row, columns)) return "out of memory";
    after_gap = 0;
  }
  if (status < 0) return "this is not a line of UTF-8 or ASCII text, of at most 4095 bytes";
  if (ferror(file)) return strerror(errno);
  return list->count ? NULL : "the file ends without a row of two or more numbers";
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
