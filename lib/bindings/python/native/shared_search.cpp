#include "module.hpp"
#include "proof/checkpoint_pieces.hpp"

namespace copocert::python {

void bind_shared_search(nb::module_& module) {
    using Self = const SharedSearch&;
    nb::class_<SharedSearch>(module, "SharedSearch")
        .def("__init__",
             [](SharedSearch* self, const nb::bytes& checkpoint) {
                 new (self) SharedSearch(view_of(checkpoint));
             })
        .def_prop_ro("best_value", [](Self self) { return to_python(self.state().best_value); })
        .def_prop_ro("searched", [](Self self) { return self.state().searched; })
        .def("open_nodes", &SharedSearch::open_nodes)
        .def("piece", [](Self self, const std::vector<SharedSearch::Path>& paths,
                         double seconds) { return to_bytes(self.piece(paths, seconds)); })
        .def("join",
             [](SharedSearch& self, const nb::bytes& given, const nb::bytes& returned) {
                 const std::string_view before = view_of(given);
                 const std::string_view after = view_of(returned);
                 const nb::gil_scoped_release unlocked;
                 return self.join(before, after);
             })
        .def(
            "save", [](SharedSearch& self, const Path& path) { self.save(path); },
            nb::call_guard<nb::gil_scoped_release>());
}

}  // namespace copocert::python
