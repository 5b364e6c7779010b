#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "report.hpp"

namespace copocert::command {
namespace {

constexpr double panel_width = 330;
constexpr double panel_top = 90;
constexpr double panel_bottom = 340;
constexpr const char* bound_colour = "#1f5fa8";
constexpr const char* feasible_colour = "#b3541e";

/// Printable ASCII stays; all else, which XML might refuse or obey, becomes a reference or '?'.
std::string xml_text(std::string_view text) {
    std::string result;
    for (const char c : text) {
        if (std::string_view("<>&\"'").find(c) != text.npos) {
            result += fmt::format("&#{};", static_cast<int>(c));
        } else {
            result += c < ' ' || c > '~' ? '?' : c;
        }
    }
    return result;
}

std::string label(double x, double y, std::string_view anchor, std::string_view text,
                  std::string_view attributes = {}) {
    return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\" {}>{}</text>\n", x, y,
                       anchor, attributes, xml_text(text));
}

/// The least of 1, 2, 5, 10, ... times a power of ten that cuts the length into at most 6 parts.
double tick_step(double length) {
    const double power = std::pow(10.0, std::floor(std::log10(length / 6)));
    for (const double multiple : {1.0, 2.0, 5.0})
        if (multiple * power * 6 >= length) return multiple * power;
    return 10 * power;
}

/// Values by round, with axes. A value that is not finite is left out.
class Panel {
public:
    Panel(double left, std::vector<double> values, std::optional<double> level, bool logarithmic)
        : left_(left), values_(std::move(values)), level_(level), logarithmic_(logarithmic) {
        std::vector<double> shown = values_;
        if (level) shown.push_back(*level);
        std::erase_if(shown, [](double value) { return !std::isfinite(value); });
        if (shown.empty()) shown = {0};
        const auto [low, high] = std::ranges::minmax(shown);
        const double size = std::max({std::abs(low), std::abs(high), 1e-290});
        step_ = tick_step(std::max(high / 2 - low / 2, size * 1e-6) * 2);
        if (logarithmic) step_ = std::max(step_, 1.0);
        first_tick_ = std::floor(low / step_ - 0.02);
        ticks_ = static_cast<int>(std::ceil(high / step_ + 0.02) - first_tick_);
    }

    std::string draw(std::string_view title) const {
        std::string svg = label(left_, panel_top - 12, "start", title) + grid() + curve();
        if (!level_ || !std::isfinite(*level_)) return svg;
        return svg + rule(y_of(*level_), feasible_colour, "6 4") +
               label(left_ + panel_width, panel_top - 12, "end", "- - best feasible value",
                     fmt::format("fill=\"{}\"", feasible_colour));
    }

private:
    int last_round() const { return std::max(1, static_cast<int>(values_.size()) - 1); }
    double x_of(int round) const { return left_ + 10 + (panel_width - 20) * round / last_round(); }
    double y_of(double value) const {
        return panel_bottom - (panel_bottom - panel_top) * (value / step_ - first_tick_) / ticks_;
    }

    std::string rule(double y, std::string_view colour, std::string_view dashes) const {
        return fmt::format(
            "<path d=\"M{:.1f} {:.1f}h{}\" stroke=\"{}\" stroke-dasharray=\"{}\"/>\n", left_, y,
            panel_width, colour, dashes);
    }

    std::string grid() const {
        std::string svg;
        for (int k = 0; k <= ticks_; ++k) {
            const double value = (first_tick_ + k) * step_;
            svg += rule(y_of(value), k == 0 ? "#444" : "#ddd", "none") +
                   label(left_ - 8, y_of(value) + 4, "end",
                         fmt::format("{:.9g}", logarithmic_ ? std::pow(10.0, value) : value));
        }
        const int stride = std::max(1, static_cast<int>(tick_step(last_round())));
        for (int round = 0; round <= last_round(); round += stride)
            svg += label(x_of(round), panel_bottom + 18, "middle", std::to_string(round));
        return svg + label(left_ + panel_width / 2, panel_bottom + 40, "middle", "rounds of cuts");
    }

    std::string curve() const {
        std::string points;
        std::string dots;
        for (int round = 0; round < std::ssize(values_); ++round) {
            if (!std::isfinite(values_[round])) continue;
            const double x = x_of(round);
            const double y = y_of(values_[round]);
            points += fmt::format("{:.1f},{:.1f} ", x, y);
            dots += fmt::format("<circle cx=\"{:.1f}\" cy=\"{:.1f}\" r=\"3\" fill=\"{}\"/>\n", x, y,
                                bound_colour);
        }
        return fmt::format(
                   "<polyline points=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"1.5\"/>\n",
                   points, bound_colour) +
               dots;
    }

    double left_;
    std::vector<double> values_;
    std::optional<double> level_;
    bool logarithmic_;
    double step_ = 1;
    double first_tick_ = 0;
    int ticks_ = 1;
};

bool maximises(const Problem& problem) {
    if (const auto* program = std::get_if<QuadraticProgram>(&problem))
        return program->sense == Sense::maximize;
    return std::holds_alternative<StableSet>(problem) || std::holds_alternative<Clique>(problem) ||
           std::holds_alternative<MaxCut>(problem) || std::holds_alternative<BoxQp>(problem);
}

std::string caption(const Result& result) {
    if (!result.lower && !result.upper)
        return fmt::format("Verdict: {}", to_string(result.verdict));
    return fmt::format("Proved: {} <= optimum <= {}. The rounds show floating-point values.",
                       result.lower ? decimal_below(*result.lower, bound_digits) : "-inf",
                       result.upper ? decimal_above(*result.upper, bound_digits) : "inf");
}

}  // namespace

std::string to_plot(const Job& job, const Result& result) {
    std::vector<double> bounds;
    for (const Round& round : result.rounds) bounds.push_back(round.bound);
    if (bounds.empty() && result.relaxation) bounds.push_back(result.relaxation->to_double());
    std::optional<double> feasible;
    if (const auto& side = maximises(*job.problem) ? result.lower : result.upper)
        feasible = side->to_double();

    std::string panels = Panel(90, bounds, feasible, false).draw("Bound");
    if (feasible) {
        for (double& bound : bounds) bound = std::log10(std::abs(bound - *feasible));
        panels += Panel(510, bounds, {}, true).draw("Gap to the best feasible value");
    }
    return "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"870\" height=\"400\" "
           "viewBox=\"0 0 870 400\" font-family=\"sans-serif\" font-size=\"13\">\n"
           "<rect width=\"870\" height=\"400\" fill=\"white\"/>\n" +
           label(20, 26, "start", job.file, R"(font-size="16" font-weight="bold")") +
           label(20, 48, "start", caption(result)) + panels + "</svg>\n";
}

}  // namespace copocert::command
