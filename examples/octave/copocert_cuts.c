/* A MEX function on the C interface:
 *
 *     [V, violations, statement] = copocert_cuts(X, certificate)
 *
 * V(:, :, k) is a copositive matrix, and violations(k) = <V(:, :, k), X> is negative. The proof is
 * saved in the file `certificate`, and `statement` is what the verifier finds that it proves.
 *
 *     mkoctfile --mex copocert_cuts.c $(pkg-config --cflags --libs copocert) */
#include <copocert/copocert.h>
#include <mex.h>

/* Fills V and violations. A cut is symmetric, so its rows are also its columns. */
static copocert_status take_cuts(const copocert_result* result, mwSize n, mxArray** V,
                                 mxArray** violations) {
    const int count = copocert_result_cut_count(result);
    const mwSize shape[] = {n, n, count};
    *V = mxCreateNumericArray(3, shape, mxDOUBLE_CLASS, mxREAL);
    *violations = mxCreateDoubleMatrix(count, 1, mxREAL);
    copocert_status status = COPOCERT_OK;
    for (int k = 0; status == COPOCERT_OK && k < count; ++k) {
        status = copocert_result_cut(result, k, mxGetPr(*V) + k * n * n, mxGetPr(*violations) + k);
    }
    return status;
}

void mexFunction(int output_count, mxArray* outputs[], int input_count, const mxArray* inputs[]) {
    if (input_count != 2 || output_count > 3 || !mxIsDouble(inputs[0]) || mxIsComplex(inputs[0]) ||
        mxIsSparse(inputs[0]) || !mxIsChar(inputs[1])) {
        mexErrMsgIdAndTxt("copocert:usage", "give a full matrix of real doubles and a file name");
    }
    const int n = (int)mxGetM(inputs[0]);
    char* certificate = mxArrayToString(inputs[1]);
    copocert_matrix* X = NULL;
    copocert_result* result = NULL;
    mxArray* answers[3] = {NULL};
    const char* statement = "";

    /* The library reads the columns as rows, which is the same for a symmetric X. */
    copocert_status status =
        copocert_matrix_from_doubles((int)mxGetN(inputs[0]), n, mxGetPr(inputs[0]), &X);
    if (status == COPOCERT_OK) status = copocert_separate(X, NULL, &result);
    if (status == COPOCERT_OK) status = copocert_result_save(result, certificate);
    if (status == COPOCERT_OK) status = copocert_verify(certificate, NULL, &statement);
    /* An unknown verdict is no failure: it has no cuts, and nothing is stated. */
    if (status == COPOCERT_OK || status == COPOCERT_UNKNOWN) {
        status = take_cuts(result, n, &answers[0], &answers[1]);
    }
    copocert_result_free(result);
    copocert_matrix_free(X);
    mxFree(certificate);
    /* This does not return, so it comes after the freeing. */
    if (status != COPOCERT_OK) mexErrMsgIdAndTxt("copocert:failed", "%s", copocert_last_error());

    answers[2] = mxCreateString(statement);
    for (int k = 0; k == 0 || k < output_count; ++k) outputs[k] = answers[k];
}
