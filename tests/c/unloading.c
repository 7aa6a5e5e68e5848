/* Loads and unloads the library again and again, as MATLAB and plug-in hosts do. This program is not linked to it. */
#include <dlfcn.h>
#include <knotwork.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define LIBRARY "libknotwork.so.0"
#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "line %d: %s\n", __LINE__, #condition), exit(1)))
#define LOAD(function) \
  __typeof__(function) *function##_ = __extension__(__typeof__(function) *) dlsym(library, #function)

enum { BATCH = 5000, ROUNDS = 5 };

static void *library;
static size_t threads;
static pthread_barrier_t meeting;

static void use_library(void) {
  static double points[BATCH * 2], distances[BATCH];
  LOAD(kw_fit);
  LOAD(kw_set_threads);
  LOAD(kw_curve_closest);
  LOAD(kw_curve_free);
  LOAD(kw_last_error);
  kw_curve *curve;
  kw_set_threads_(threads);
  REQUIRE(kw_fit_((double[]){-1, 2, 1, 2}, 2, 2, NULL, &curve) == KW_OK);
  distances[BATCH - 1] = 0;
  REQUIRE(kw_curve_closest_(curve, points, BATCH, NULL, distances) == KW_OK && distances[BATCH - 1] == 2);
  kw_curve_free_(curve);
  REQUIRE(kw_fit_(NULL, 2, 2, NULL, &curve) == KW_ERR_ARGUMENT && strstr(kw_last_error_(), "points"));
}

static void load(void) { REQUIRE(library = dlopen(LIBRARY, RTLD_NOW)); }

static void unload(void) {
  REQUIRE(dlclose(library) == 0);
  /* Only after threaded work may glibc keep the library, until the thread that asked for it ends. */
  REQUIRE(threads > 1 || dlopen(LIBRARY, RTLD_NOW | RTLD_NOLOAD) == NULL);
}

static void *use_and_outlive(void *unused) {
  use_library();
  pthread_barrier_wait(&meeting);
  pthread_barrier_wait(&meeting);
  return unused;
}

static void from_this_thread(void) {
  load();
  use_library();
  unload();
}

static void from_a_thread_that_exits_later(void) {
  pthread_t thread;
  load();
  REQUIRE(pthread_create(&thread, NULL, use_and_outlive, NULL) == 0);
  pthread_barrier_wait(&meeting);
  unload();
  pthread_barrier_wait(&meeting);
  REQUIRE(pthread_join(thread, NULL) == 0);
}

/* A process has about a thousand keys for thread-local data. Returns the lowest free one. */
static pthread_key_t next_key(void) {
  pthread_key_t key;
  REQUIRE(pthread_key_create(&key, NULL) == 0 && pthread_key_delete(key) == 0);
  return key;
}

/* The argument is what to pass to kw_set_threads. */
int main(int argc, char **argv) {
  REQUIRE(argc == 2);
  threads = strtoul(argv[1], NULL, 10);
  pthread_barrier_init(&meeting, NULL, 2);
  pthread_key_t first_free = next_key();
  for (int round = 0; round < ROUNDS; round++) from_a_thread_that_exits_later();
  for (int round = 0; round < ROUNDS; round++) from_this_thread();
  REQUIRE(next_key() == first_free);
  return EXIT_SUCCESS;
}
