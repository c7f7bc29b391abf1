/*
 * A finite-difference solver of fifth order, in 1-D and 2-D: WENO-Z on each component of the split flux, and three
 * Runge-Kutta stages. It holds point values.
 *
 *     cc -O2 examples/solver.c -o solver -lm
 *     shockbench audit --solver "weno=./solver" --order 5
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define GHOSTS 3
#define COURANT 0.48
#define NOT_FOR_ME 77

/* The density, the momenta along x and y, and the energy. */
typedef struct { double q[4]; } State;
typedef struct { enum { FREE, WALL, PERIODIC, INFLOW } kind; State inflow; } Side;

static char json[1 << 16];
static double gam, spacing[2];
static int dimensions, cells[2] = {1, 1};
static Side sides[2][2];

/* Each key of problem.json is on a line of its own, so a search will do in place of a parser. */
static const char *value_of(const char *text, const char *key) {
  char pattern[32];
  snprintf(pattern, sizeof pattern, "\"%s\":", key);
  const char *found = strstr(text, pattern);
  return found + strlen(pattern) + strspn(found + strlen(pattern), " ");
}

static State conserved(double rho, double u, double v, double p) {
  return (State){{rho, rho * u, rho * v, p / (gam - 1) + rho * (u * u + v * v) / 2}};
}

static double pressure(State s) { return (gam - 1) * (s.q[3] - (s.q[1] * s.q[1] + s.q[2] * s.q[2]) / s.q[0] / 2); }
static double speed(State s, int axis) { return fabs(s.q[1 + axis] / s.q[0]) + sqrt(gam * pressure(s) / s.q[0]); }
static double square(double a) { return a * a; }

static State sum(State a, double weight, State b) {
  for (int k = 0; k < 4; k++) a.q[k] += weight * b.q[k];
  return a;
}

static Side read_side(const char *name) {
  const char *text = value_of(value_of(json, "sides"), name);
  if (*text == '"') return (Side){.kind = text[1] == 'f' ? FREE : text[1] == 'w' ? WALL : PERIODIC};
  double v = dimensions == 2 ? atof(value_of(text, "v")) : 0;
  return (Side){INFLOW, conserved(atof(value_of(text, "rho")), atof(value_of(text, "u")), v, atof(value_of(text, "p")))};
}

/* The value at the face after c. */
static double weno(double a, double b, double c, double d, double e) {
  double rough0 = 13.0 / 12 * square(a - 2 * b + c) + square(a - 4 * b + 3 * c) / 4;
  double rough1 = 13.0 / 12 * square(b - 2 * c + d) + square(b - d) / 4;
  double rough2 = 13.0 / 12 * square(c - 2 * d + e) + square(3 * c - 4 * d + e) / 4;
  double tau = fabs(rough0 - rough2), tiny = 1e-14 * c * c + 1e-300;
  double w0 = 0.1 * (1 + tau / (rough0 + tiny)), w1 = 0.6 * (1 + tau / (rough1 + tiny));
  double w2 = 0.3 * (1 + tau / (rough2 + tiny));
  return (w0 * (2 * a - 7 * b + 11 * c) + w1 * (5 * c + 2 * d - b) + w2 * (2 * c + 5 * d - e)) / (6 * (w0 + w1 + w2));
}

/* Whether a flux could leave a cell with under half the density or pressure that the first-order flux would. */
static int drains(State cell, double weight, State flux, State first_order) {
  State left = sum(cell, weight, flux), least = sum(cell, weight, first_order);
  return !(left.q[0] > least.q[0] / 2 && pressure(left) > pressure(least) / 2);
}

/* Adds the flux differences of one line of cells, which lie `stride` apart, to their rates of change. */
static void add_line(const State *from, State *rate, int stride, int axis, double alpha) {
  int n = cells[axis];
  State *room = malloc(3 * (n + 2 * GHOSTS) * sizeof *room), before = {{0}};
  State *line = room + GHOSTS, *plus = line + n + 2 * GHOSTS, *minus = plus + n + 2 * GHOSTS;
  for (int i = 0; i < n; i++) line[i] = from[i * stride];
  for (int layer = 1; layer <= GHOSTS; layer++) {
    for (int far = 0; far < 2; far++) {
      Side side = sides[axis][far];
      int edge = far ? n - 1 : 0, outward = far ? 1 : -1, ghost = edge + outward * layer;
      int source = side.kind == FREE ? edge : side.kind == WALL ? edge - outward * (layer - 1) : ghost - outward * n;
      line[ghost] = side.kind == INFLOW ? side.inflow : line[source];
      if (side.kind == WALL) line[ghost].q[1 + axis] *= -1;
    }
  }
  for (int i = -GHOSTS; i < n + GHOSTS; i++) {
    State s = line[i], flux;
    double velocity = s.q[1 + axis] / s.q[0], p = pressure(s);
    for (int k = 0; k < 4; k++) flux.q[k] = s.q[k] * velocity;
    flux.q[1 + axis] += p;
    flux.q[3] += p * velocity;
    for (int k = 0; k < 4; k++) {
      plus[i].q[k] = (flux.q[k] + alpha * s.q[k]) / 2;
      minus[i].q[k] = (flux.q[k] - alpha * s.q[k]) / 2;
    }
  }
  for (int i = -1; i < n; i++) {
    State face;
    for (int k = 0; k < 4; k++) {
      face.q[k] = weno(plus[i - 2].q[k], plus[i - 1].q[k], plus[i].q[k], plus[i + 1].q[k], plus[i + 2].q[k]) +
                  weno(minus[i + 3].q[k], minus[i + 2].q[k], minus[i + 1].q[k], minus[i].q[k], minus[i - 1].q[k]);
    }
    State safe = sum(plus[i], 1, minus[i + 1]);
    if (drains(line[i], -1 / alpha, face, safe) || drains(line[i + 1], 1 / alpha, face, safe)) face = safe;
    if (i >= 0) rate[i * stride] = sum(rate[i * stride], -1 / spacing[axis], sum(face, -1, before));
    before = face;
  }
  free(room);
}

static void advance(State *state, double end) {
  int count = cells[0] * cells[1];
  State *start = malloc(count * sizeof *start), *rate = malloc(count * sizeof *rate);
  for (double time = 0, dt; time < end; time += dt) {
    double alpha[2] = {0, 0}, pace = 0;
    for (int c = 0; c < count; c++) {
      if (!(state[c].q[0] > 0 && pressure(state[c]) > 0)) {
        fprintf(stderr, "the density or the pressure is no longer positive at t = %g\n", time);
        exit(1);
      }
      for (int axis = 0; axis < dimensions; axis++) alpha[axis] = fmax(alpha[axis], speed(state[c], axis));
    }
    for (int axis = 0; axis < dimensions; axis++) {
      for (int far = 0; far < 2; far++) {
        if (sides[axis][far].kind == INFLOW) alpha[axis] = fmax(alpha[axis], speed(sides[axis][far].inflow, axis));
      }
      pace += alpha[axis] / spacing[axis];
    }
    dt = fmin(COURANT / pace, end - time);
    memcpy(start, state, count * sizeof *start);
    for (int stage = 0; stage < 3; stage++) {
      double share = (double[]){1, 1.0 / 4, 2.0 / 3}[stage];
      memset(rate, 0, count * sizeof *rate);
      for (int j = 0; j < cells[1]; j++) add_line(state + j * cells[0], rate + j * cells[0], 1, 0, alpha[0]);
      for (int i = 0; dimensions == 2 && i < cells[0]; i++) add_line(state + i, rate + i, cells[0], 1, alpha[1]);
      for (int c = 0; c < count; c++) state[c] = sum(start[c], share, sum(sum(state[c], -1, start[c]), dt, rate[c]));
    }
  }
  free(start);
  free(rate);
}

int main(int argc, char **argv) {
  FILE *file = chdir(argv[argc - 1]) == 0 ? fopen("problem.json", "r") : NULL;
  if (!file || !fread(json, 1, sizeof json - 1, file)) return perror("problem.json"), 2;
  fclose(file);
  if (strncmp(value_of(json, "equations"), "\"euler\"", 7)) return NOT_FOR_ME;
  char features[256];
  sscanf(value_of(json, "features"), "%255[^\n]", features);
  for (char *name = strtok(features, "[]\","); name; name = strtok(NULL, "[]\",")) {
    if (strcmp(name, "2-D") && strcmp(name, "inflow")) return printf("no %s here\n", name), NOT_FOR_ME;
  }

  double low[2], high[2];
  gam = atof(value_of(json, "gamma"));
  dimensions = sscanf(value_of(json, "cells"), "[%d,%d]", &cells[0], &cells[1]);
  sscanf(value_of(json, "domain"), "[[%lf,%lf],[%lf,%lf]]", &low[0], &high[0], &low[1], &high[1]);
  for (int axis = 0; axis < dimensions; axis++) {
    spacing[axis] = (high[axis] - low[axis]) / cells[axis];
    sides[axis][0] = read_side(axis ? "bottom" : "left");
    sides[axis][1] = read_side(axis ? "top" : "right");
  }

  int count = cells[0] * cells[1];
  State *state = malloc(count * sizeof *state);
  double (*place)[2] = calloc(count, sizeof *place), rho, u, v = 0, p;
  if (!(file = fopen("initial.csv", "r")) || fscanf(file, "%*s") == EOF) return perror("initial.csv"), 2;
  for (int c = 0; c < count; c++) {
    int read = dimensions == 2 ? fscanf(file, "%lf,%lf,%lf,%lf,%lf,%lf,%*d", &place[c][0], &place[c][1], &rho, &u, &v, &p)
                               : fscanf(file, "%lf,%lf,%lf,%lf,%*d", &place[c][0], &rho, &u, &p);
    if (read != 2 + 2 * dimensions) return fputs("initial.csv is short\n", stderr), 2;
    state[c] = conserved(rho, u, v, p);
  }
  fclose(file);

  advance(state, atof(value_of(json, "end")));

  if (!(file = fopen("final.csv", "w"))) return perror("final.csv"), 2;
  fputs("x,y,rho,mom1,mom2,Etot\n", file);
  for (int c = 0; c < count; c++) {
    const double *q = state[c].q;
    fprintf(file, "%.17g,%.17g,%.17g,%.17g,%.17g,%.17g\n", place[c][0], place[c][1], q[0], q[1], q[2], q[3]);
  }
  return fclose(file) ? 2 : 0;
}
