/* The one function of Fortran's run-time library that our LAPACK routines call, to join the letters
 * of two options. With this, a wheel needs no libgfortran. */
#include <stddef.h>

/* Fortran's result = first // second: the result is cut off, or filled up with blanks. */
void _gfortran_concat_string(size_t length, char* result, size_t first_length, const char* first,
                             size_t second_length, const char* second) {
    size_t k = 0;
    for (size_t i = 0; i < first_length && k < length; ++i) result[k++] = first[i];
    for (size_t i = 0; i < second_length && k < length; ++i) result[k++] = second[i];
    while (k < length) result[k++] = ' ';
}
