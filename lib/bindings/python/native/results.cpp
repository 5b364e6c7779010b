#include <nanobind/ndarray.h>

#include "module.hpp"

namespace copocert::python {
namespace {

/// A cut stays native, since a cut loop wants only its doubles, and fractions are slow to make.
struct CutInMatrix {
    Cut cut;
    int order;
};

nb::list cuts_to_python(const Result& result, int order) {
    nb::list cuts;
    for (const Cut& cut : result.cuts) cuts.append(CutInMatrix{cut, order});
    return cuts;
}

nb::object cut_to_array(const CutInMatrix& placed) {
    const auto& [indices, matrix, violation] = placed.cut;
    Guess whole(placed.order, placed.order);
    for (int i = 0; i < matrix.rows(); ++i)
        for (int j = 0; j < matrix.cols(); ++j)
            whole(indices[i], indices[j]) = matrix(i, j).to_double();
    const auto n = static_cast<std::size_t>(placed.order);
    return nb::ndarray<nb::numpy, double>(whole.data(), {n, n}).cast(nb::rv_policy::copy);
}

void bind_cut(nb::module_& module) {
    using Self = const CutInMatrix&;
    nb::class_<CutInMatrix>(
        module, "Cut",
        "<V, Y> >= 0 holds for every completely positive Y, and fails for the given X.")
        .def_prop_ro("indices", [](Self self) { return self.cut.indices; })
        .def_prop_ro("matrix", [](Self self) { return to_python(self.cut.matrix); })
        .def_prop_ro("violation", [](Self self) { return to_python(self.cut.violation); })
        .def_prop_ro("array", cut_to_array)
        .def("__repr__", [](Self self) {
            return nb::str("<Cut on {}, violation {:g}>")
                .format(self.cut.indices, self.cut.violation.to_double());
        });
}

nb::list factors_to_python(const Result& result) {
    nb::list factors;
    for (const Factor& factor : result.factors)
        factors.append(
            nb::make_tuple(to_python(factor.weight), factor.indices, to_python(factor.vector)));
    return factors;
}

nb::list rounds_to_python(const Result& result) {
    nb::list rounds;
    for (const Round& round : result.rounds) rounds.append(nb::make_tuple(round.bound, round.cuts));
    return rounds;
}

template <auto member>
nb::object exact_member(const Result& result) {
    return to_python(result.*member);
}

}  // namespace

void bind_results(nb::module_& module) {
    bind_cut(module);
    nb::class_<Certificate>(module, "Certificate", "A proof that the verifier has accepted.")
        .def_prop_ro("statement", &Certificate::statement)
        .def_prop_ro("size", &Certificate::bytes)
        .def("text", &Certificate::text)
        .def(
            "save",
            [](const Certificate& certificate, const Path& path) { certificate.save(path); },
            nb::arg("path"), nb::call_guard<nb::gil_scoped_release>());
    nb::class_<Result>(module, "Result")
        .def_prop_ro("verdict",
                     [](const Result& result) { return to_python_text(to_string(result.verdict)); })
        .def_prop_ro("certificate", [](const Result& result) { return result.certificate; })
        .def_ro("reason", &Result::reason)
        .def_ro("notes", &Result::notes)
        .def_ro("nodes", &Result::nodes)
        .def("cuts", cuts_to_python)
        .def_prop_ro("factors", factors_to_python)
        .def_prop_ro("rounds", rounds_to_python)
        .def_prop_ro("witness", exact_member<&Result::witness>)
        .def_prop_ro("point", exact_member<&Result::point>)
        .def_prop_ro("shift", exact_member<&Result::shift>)
        .def_prop_ro("lower", exact_member<&Result::lower>)
        .def_prop_ro("upper", exact_member<&Result::upper>)
        .def_prop_ro("relaxation", exact_member<&Result::relaxation>)
        .def_prop_ro("repaired", [](const Result& result) {
            return result.repaired ? nb::object(to_python(*result.repaired)) : nb::none();
        });
}

}  // namespace copocert::python
