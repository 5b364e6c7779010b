// Lemma. For 4 <= n <= 9 and x >= 0, (x_1 + ... + x_n)^2 >= 4 (x_1 x_2 + x_2 x_3 + ... + x_n x_1),
// and 4 cannot be raised. For n = 5 this says that the Horn matrix is copositive.
//
//     cmake -S examples/lemma -B lemma -DCMAKE_PREFIX_PATH=PREFIX && cmake --build lemma
#include <copocert/copocert.hpp>
#include <iostream>
#include <string>

namespace {

/// The matrix of (sum of x)^2 - constant * (sum of x_i x_(i+1)).
copocert::RationalMatrix cyclic_form(int n, const copocert::Rational& constant) {
    copocert::RationalMatrix M(n, n);
    for (copocert::Rational& entry : M) entry = 1;
    for (int i = 0; i < n; ++i) M(i, (i + 1) % n) = M((i + 1) % n, i) = 1 - constant / 2;
    return M;
}

bool prove_lemma(int n) {
    const copocert::Result holds = copocert::copositive(cyclic_form(n, 4));
    // A zero x of the form has a positive sum of products, so any larger constant fails at x.
    copocert::CopositiveOptions strictly;
    strictly.strict = true;
    const copocert::Result tight = copocert::copositive(cyclic_form(n, 4), strictly);
    if (holds.verdict != copocert::Verdict::copositive || !holds.certificate ||
        tight.verdict != copocert::Verdict::not_strictly_copositive)
        return false;

    const std::string path = "lemma" + std::to_string(n) + ".cert";
    holds.certificate->save(path);
    std::cout << "n = " << n << ": proved in " << path << ", with equality at";
    for (const copocert::Rational& x : tight.witness) std::cout << ' ' << x;
    std::cout << '\n';
    return true;
}

}  // namespace

int main() try {
    for (int n = 4; n <= 9; ++n)
        if (!prove_lemma(n)) return 1;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 2;
}
