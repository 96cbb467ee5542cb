/* A solver that behaves as published ones do, and knows nothing of lrpbench.
 *
 *     greedy INSTANCE SOLUTION SECONDS SEED NOISE
 *
 * It reads Prodhon's format, builds random nearest-neighbour solutions until SECONDS have passed,
 * and only then writes the best one. So its file always comes after the time limit.
 */
#define _POSIX_C_SOURCE 200809L
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#define MOST 4096 /* places */

/* The depots are the places 0 to m - 1, and the customers follow. */
static int n, m, real_costs;
static double x[MOST], y[MOST], demand[MOST], room[MOST], rent[MOST], capacity, vehicle_cost;

static double number(FILE *file) {
    double value;
    if (fscanf(file, "%lf", &value) != 1) exit(2);
    return value;
}

static void read_instance(const char *path) {
    FILE *file = fopen(path, "r");
    if (!file) exit(2);
    n = number(file), m = number(file);
    if (n + m > MOST) exit(2);
    for (int i = 0; i < m + n; i++) x[i] = number(file), y[i] = number(file);
    capacity = number(file);
    for (int i = 0; i < m; i++) room[i] = number(file);
    for (int i = m; i < m + n; i++) demand[i] = number(file);
    for (int i = 0; i < m; i++) rent[i] = number(file);
    vehicle_cost = number(file), real_costs = number(file);
    fclose(file);
}

static double arc(int a, int b) {
    double length = sqrt((x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b]));
    return real_costs ? length : ceil(100 * length);
}

/* Fill random depots with routes. `walk` gets each route's depot and customers, and ends in -1. */
static double build(int *walk, double noise) {
    static char used[MOST];
    memset(used, 0, sizeof used);
    double cost = 0;
    int left = n;
    for (int opened = 0; left && opened < m; opened++) {
        int depot;
        do depot = rand() % m; while (used[depot]);
        used[depot] = 1;
        for (double stock = room[depot];;) {
            int at = depot;
            for (double load = 0;;) {
                int next = -1;
                double least = INFINITY;
                for (int i = m; i < m + n; i++) {
                    if (used[i] || load + demand[i] > capacity || demand[i] > stock) continue;
                    double seen = arc(at, i) * (1 + noise * rand() / RAND_MAX);
                    if (seen < least) least = seen, next = i;
                }
                if (next < 0) break;
                if (at == depot) *walk++ = depot, cost += vehicle_cost + (stock == room[depot]) * rent[depot];
                cost += arc(at, next), load += demand[next], stock -= demand[next];
                used[*walk++ = at = next] = 1, left--;
            }
            if (at == depot) break;
            cost += arc(at, depot);
        }
    }
    *walk = -1;
    return left ? INFINITY : cost;
}

static double now(void) {
    struct timespec moment;
    clock_gettime(CLOCK_MONOTONIC, &moment);
    return moment.tv_sec + 1e-9 * moment.tv_nsec;
}

int main(int count, char **words) {
    static int walk[2 * MOST], best[2 * MOST];
    if (count != 6) return 2;
    read_instance(words[1]);
    srand(atoi(words[4]) + 1);
    double start = now(), least = INFINITY;
    do {
        double cost = build(walk, atof(words[5]));
        if (cost < least) least = cost, memcpy(best, walk, sizeof walk);
    } while (now() - start < atof(words[3]));
    FILE *file = isinf(least) ? NULL : fopen(words[2], "w");
    if (!file) return 1;
    fprintf(file, "Cost %.2f\nTime %.3f", least, now() - start);
    for (int *at = best, routes = 0; *at >= 0; at++)
        if (*at < m) fprintf(file, "\nRoute %d, depot %d:", ++routes, *at + 1);
        else fprintf(file, " %d", *at - m + 1);
    fprintf(file, "\n");
    return fclose(file);
}
