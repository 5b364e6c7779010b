#ifndef COPOCERT_COPOCERT_H
#define COPOCERT_COPOCERT_H

/* The C interface, for solver callbacks and for languages that load shared libraries.
 *
 * Arrays run row by row, and indices count from 0. A double stands for its exact value.
 * A function that makes a handle stores it through its last argument, or NULL on failure. Free each
 * handle with its own function, which also accepts NULL. Options may be NULL for the defaults.
 * Calls may run in several threads at once, and share any handle that none of them changes.
 *
 * Later versions only add: functions, names of options and of evidence, verdicts and statuses.
 * Treat a status that you do not know as a failure. */

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    COPOCERT_OK = 0,        /* For a search: a certified answer, yes or no. */
    COPOCERT_FAULT = 1,     /* An internal fault, or no memory. */
    COPOCERT_BAD_INPUT = 2, /* Also a certificate that is malformed. */
    COPOCERT_UNKNOWN = 3,   /* There is a result, with the reason and whatever was proved. */
    COPOCERT_REJECTED = 4   /* The verifier found a step that fails. */
} copocert_status;

typedef struct copocert_matrix copocert_matrix;
typedef struct copocert_options copocert_options;
typedef struct copocert_problem copocert_problem;
typedef struct copocert_result copocert_result;

const char* copocert_version(void);
/* Why this thread's latest failed call failed. Valid until its next one. */
const char* copocert_last_error(void);

/* Options */

copocert_status copocert_options_new(copocert_options** options);
/* Takes names and values as on the command line, without the dashes: time-limit, threads, seed,
 * raise-limits, format, variable, cone, method, max-cuts, tolerance, relaxation, direction, rounds,
 * gap, sizes and solution. The flags strict, repair, solve and symmetrize take "1" or "0". */
copocert_status copocert_options_set(copocert_options* options, const char* name,
                                     const char* value);
/* The cone {x : Ax = 0, Bx >= 0}. One of the two may be NULL. */
copocert_status copocert_options_set_cone(copocert_options* options, const copocert_matrix* A,
                                          const copocert_matrix* B);
/* A search polls the callback often, from any thread, and stops once it returns other than 0. */
copocert_status copocert_options_set_interrupt(copocert_options* options,
                                               int (*interrupted)(void* data), void* data);
void copocert_options_free(copocert_options* options);

/* Exact matrices */

copocert_status copocert_matrix_from_doubles(int rows, int cols, const double* entries,
                                             copocert_matrix** matrix);
/* Reads what a file would hold, such as "[1 -1/3; -1/3 sqrt(2)]". */
copocert_status copocert_matrix_from_text(const char* text, const copocert_options* options,
                                          copocert_matrix** matrix);
copocert_status copocert_matrix_read(const char* path, const copocert_options* options,
                                     copocert_matrix** matrix);
int copocert_matrix_rows(const copocert_matrix* matrix);
int copocert_matrix_cols(const copocert_matrix* matrix);
/* Stores the nearest doubles, rows * cols of them. */
copocert_status copocert_matrix_to_doubles(const copocert_matrix* matrix, double* entries);
/* "p/q" or "p", valid until this thread asks for the next entry. NULL on failure. */
const char* copocert_matrix_entry(const copocert_matrix* matrix, int row, int col);
void copocert_matrix_free(copocert_matrix* matrix);

/* Optimisation problems */

/* The kind is a name that --problem takes, or "sdp". */
copocert_status copocert_problem_read(const char* kind, const char* path,
                                      const copocert_options* options, copocert_problem** problem);
/* "stqp" takes Q; "boxqp" Q and the vector c; "qap" flows and distances; "maxcut" and
 * "tripartition" a weighted adjacency matrix; "stable-set" and "clique" an adjacency matrix and
 * perhaps a vector of weights. A second matrix that is not needed is NULL. */
copocert_status copocert_problem_new(const char* kind, const copocert_matrix* first,
                                     const copocert_matrix* second, copocert_problem** problem);
void copocert_problem_free(copocert_problem* problem);

/* Searches. Each makes a result if it returns COPOCERT_OK or COPOCERT_UNKNOWN. */

copocert_status copocert_copositive(const copocert_matrix* matrix, const copocert_options* options,
                                    copocert_result** result);
copocert_status copocert_separate(const copocert_matrix* matrix, const copocert_options* options,
                                  copocert_result** result);
copocert_status copocert_factor(const copocert_matrix* matrix, const copocert_options* options,
                                copocert_result** result);
/* Encloses the optimum of any problem, an SDP included. */
copocert_status copocert_bound(const copocert_problem* problem, const copocert_options* options,
                               copocert_result** result);

/* Results. Their strings live as long as they do. */

/* Such as "not-copositive" or "unknown". */
const char* copocert_result_verdict(const copocert_result* result);
/* Why the verdict is unknown, or "". */
const char* copocert_result_reason(const copocert_result* result);
/* Such as a trusted theorem. NULL past the last one. */
const char* copocert_result_note(const copocert_result* result, int index);
/* What the certificate proves, or "" if there is none. */
const char* copocert_result_statement(const copocert_result* result);
int copocert_result_cut_count(const copocert_result* result);
/* Stores a cut V as n * n doubles, with <V, X> rounded up if `violation` is not NULL. The most
 * violated comes first. It fails rather than round V, which could make the cut invalid. */
copocert_status copocert_result_cut(const copocert_result* result, int index, double* entries,
                                    double* violation);
/* Stores the proved bounds, rounded outward. A side that is not proved is infinite. */
copocert_status copocert_result_bounds(const copocert_result* result, double* lower, double* upper);
/* Exact evidence: "cut" (n x n) and "violation" (1 x 1) of the cut with this index; "factors" (a
 * row for each: its weight, then v); "witness" and "point" (one row); "repaired"; and "lower",
 * "upper", "relaxation" and "shift" (1 x 1). What the result does not hold has no rows. */
copocert_status copocert_result_get(const copocert_result* result, const char* name, int index,
                                    copocert_matrix** matrix);
/* Writes the certificate atomically. */
copocert_status copocert_result_save(const copocert_result* result, const char* path);
void copocert_result_free(copocert_result* result);

/* Checks a certificate file. On COPOCERT_OK, unless `statement` is NULL, it stores what was proved,
 * valid until this thread's next check. */
copocert_status copocert_verify(const char* path, const copocert_options* options,
                                const char** statement);

#ifdef __cplusplus
}
#endif

#endif
