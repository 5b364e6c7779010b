#include "api/names.hpp"

#include <fmt/core.h>

#include <charconv>
#include <utility>

namespace copocert {

Method parse_method(std::string_view name) {
    static constexpr std::pair<std::string_view, Method> methods[] = {
        {"auto", Method::automatic},
        {"horn", Method::horn},
        {"zero", Method::zero},
        {"blocks", Method::blocks},
        {"partition", Method::partition},
        {"boundary", Method::boundary},
        {"rlt", Method::rlt},
        {"triangle", Method::triangle}};
    for (const auto& [known, method] : methods)
        if (name == known) return method;
    throw InputError(fmt::format(
        "unknown method '{}': use auto, horn, zero, blocks, partition, boundary, rlt or triangle",
        name));
}

Relaxation parse_relaxation(std::string_view name) {
    using Kind = Relaxation::Kind;
    if (name == "dnn") return {Kind::dnn};
    if (name == "triangulated") return {Kind::triangulated};
    static constexpr std::pair<std::string_view, Kind> hierarchies[] = {
        {"tensor:", Kind::tensor},
        {"tensor-dnn:", Kind::tensor_dnn},
        {"sos:", Kind::sos},
        {"step:", Kind::step}};
    const char* const end = name.data() + name.size();
    for (const auto& [prefix, kind] : hierarchies) {
        if (!name.starts_with(prefix)) continue;
        int level = 0;
        const auto [stop, error] = std::from_chars(name.data() + prefix.size(), end, level);
        if (error == std::errc{} && stop == end && level >= 0) return {kind, level};
    }
    throw InputError(
        fmt::format("unknown relaxation '{}': use dnn, tensor:R, tensor-dnn:R, sos:R, step:T or "
                    "triangulated, where the level R or T is 0, 1, 2, ...",
                    name));
}

}  // namespace copocert
