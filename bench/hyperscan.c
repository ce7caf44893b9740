/* The Hyperscan peer: caseless literals or regexes; the text is copied and each match overwritten.
 * Usage: hyperscan TERMS TEXT literals|regexes.
 * For each line on stdin it makes one pass in each mode and prints the shorter time. */
#include <hs/hs.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { CHUNK = 65536 };
static size_t *lengths;
static char *masked;
static int are_regexes;

static char *read_file(const char *path, size_t *size) {
  FILE *file = fopen(path, "rb");
  if (!file) exit(2);
  fseek(file, 0, SEEK_END);
  *size = ftell(file);
  rewind(file);
  char *bytes = calloc(*size + 1, 1);
  if (fread(bytes, 1, *size, file) != *size) exit(2);
  fclose(file);
  return bytes;
}

static int overwrite(unsigned id, unsigned long long from, unsigned long long to, unsigned flags, void *context) {
  if (!are_regexes) from = to - lengths[id];
  memset(masked + from, '-', to - from);
  return 0;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
  are_regexes = strcmp(argv[3], "regexes") == 0;
  size_t list_size, size;
  char *list = read_file(argv[1], &list_size), *text = read_file(argv[2], &size);
  const char **terms = malloc(list_size * sizeof *terms);
  unsigned *ids = malloc(list_size * sizeof *ids), *flags = malloc(list_size * sizeof *flags), count = 0;
  lengths = malloc(list_size * sizeof *lengths);
  masked = malloc(size);
  for (char *term = strtok(list, "\n"); term; term = strtok(NULL, "\n"), count++) {
    terms[count] = term;
    lengths[count] = strlen(term);
    ids[count] = count;
    flags[count] = HS_FLAG_CASELESS | (are_regexes ? HS_FLAG_SOM_LEFTMOST : 0);
  }
  hs_database_t *block, *streaming;
  hs_compile_error_t *error;
  hs_scratch_t *scratch = NULL;
  if (are_regexes) {
    unsigned stream_mode = HS_MODE_STREAM | HS_MODE_SOM_HORIZON_LARGE;
    if (hs_compile_multi(terms, flags, ids, count, HS_MODE_BLOCK, NULL, &block, &error)) return 2;
    if (hs_compile_multi(terms, flags, ids, count, stream_mode, NULL, &streaming, &error)) return 2;
  } else {
    if (hs_compile_lit_multi(terms, flags, ids, lengths, count, HS_MODE_BLOCK, NULL, &block, &error)) return 2;
    if (hs_compile_lit_multi(terms, flags, ids, lengths, count, HS_MODE_STREAM, NULL, &streaming, &error)) return 2;
  }
  if (hs_alloc_scratch(block, &scratch) || hs_alloc_scratch(streaming, &scratch)) return 2;

  while (getchar() != EOF) {
    double start = now();
    memcpy(masked, text, size);
    hs_scan(block, text, size, 0, scratch, overwrite, NULL);
    double middle = now();
    hs_stream_t *stream;
    hs_open_stream(streaming, 0, &stream);
    for (size_t at = 0; at < size; at += CHUNK) {
      size_t length = size - at < CHUNK ? size - at : CHUNK;
      memcpy(masked + at, text + at, length);
      hs_scan_stream(stream, text + at, length, 0, scratch, overwrite, NULL);
    }
    hs_close_stream(stream, scratch, overwrite, NULL);
    double whole = middle - start, chunked = now() - middle;
    printf("%f\n", whole < chunked ? whole : chunked);
    fflush(stdout);
  }
  return 0;
}
