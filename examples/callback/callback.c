/* What a solver's separation callback would do: hand over its X, and take the cuts as doubles.
 *
 *     cc callback.c $(pkg-config --cflags --libs copocert) -o callback */
#include <copocert/copocert.h>
#include <stdio.h>

enum { n = 5 };

/* Stands in for the solver's own way to add the constraint <V, X> >= 0. */
static void add_constraint(const double* V, double violation) {
    printf("a cut with violation %g:\n", violation);
    for (int k = 0; k < n * n; ++k) printf("%12g%s", V[k], k % n == n - 1 ? "\n" : "");
}

static copocert_status add_cuts(const double* X, const copocert_options* options) {
    copocert_matrix* matrix = NULL;
    copocert_result* result = NULL;
    copocert_status status = copocert_matrix_from_doubles(n, n, X, &matrix);
    if (status == COPOCERT_OK) status = copocert_separate(matrix, options, &result);
    for (int k = 0; status == COPOCERT_OK && k < copocert_result_cut_count(result); ++k) {
        double V[n * n];
        double violation = 0;
        status = copocert_result_cut(result, k, V, &violation);
        if (status == COPOCERT_OK) add_constraint(V, violation);
    }
    if (status == COPOCERT_OK) status = copocert_result_save(result, "callback.cert");
    if (status == COPOCERT_UNKNOWN) printf("no cut: %s\n", copocert_result_reason(result));
    copocert_result_free(result);
    copocert_matrix_free(matrix);
    return status;
}

int main(void) {
    /* Positive definite and nonnegative, yet not completely positive. */
    const double X[n][n] = {
        {5, 3, 0, 0, 3}, {3, 5, 3, 0, 0}, {0, 3, 5, 3, 0}, {0, 0, 3, 5, 3}, {3, 0, 0, 3, 5}};
    copocert_options* options = NULL;
    const char* statement = NULL;
    copocert_status status = copocert_options_new(&options);
    if (status == COPOCERT_OK) status = copocert_options_set(options, "time-limit", "60");
    if (status == COPOCERT_OK) status = copocert_options_set(options, "symmetrize", "1");
    if (status == COPOCERT_OK) status = add_cuts(&X[0][0], options);
    if (status == COPOCERT_OK) status = copocert_verify("callback.cert", NULL, &statement);
    if (status == COPOCERT_OK) {
        printf("verified: %s\n", statement);
    } else if (status != COPOCERT_UNKNOWN) {
        fprintf(stderr, "%s\n", copocert_last_error());
    }
    copocert_options_free(options);
    return (int)status;
}
