// The claims "bounded", "infeasible" and "unbounded", for any kind of problem.
#include "claims.hpp"

namespace copocert::verify {
namespace {

Number rounded_up(const Number& value, const Number& offset, const Number& unit) {
    return unit.sign() == 0 ? value : offset + unit * ceil((value - offset) / unit);
}

}  // namespace

bool read_sense(Reader& in) { return in.one_of({"min", "max"}) == "max"; }

int read_relation(Reader& in) {
    const std::string relation = in.one_of({"le", "eq", "ge"});
    return static_cast<int>(relation == "ge") - static_cast<int>(relation == "le");
}

void check_optimum(Records& records, const Minimisation& problem, Report& report) {
    Reader& in = records.in;
    in.echo = nullptr;
    in.keyword("claim");
    report.claim = in.one_of({"bounded", "infeasible", "unbounded"});
    if (report.claim != "bounded") {
        records.check_all(problem.case_rule);
        if (report.claim == "infeasible") {
            require(!problem.dual(false), "the evidence does not show that nothing is feasible");
        } else {
            problem.primal();
            problem.ray();
        }
        report.message = join(problem.description, " is ", report.claim);
        return;
    }

    const std::optional<Number> lower = in.bound();
    const std::optional<Number> upper = in.bound();
    require(lower || upper, "the claim has no bound");
    records.check_all(problem.case_rule);
    const int sign = problem.negated ? -1 : 1;
    if (const std::optional<Number>& claimed = problem.negated ? upper : lower) {
        if (const Value proved = problem.dual(true)) {
            const Number bound = rounded_up(*proved, problem.offset, problem.unit);
            require(bound >= sign * *claimed, "the proof gives the bound ", sign * bound, ", not ",
                    *claimed);
            report.relaxation = join(sign * *proved);
        }
    } else {
        in.keyword("none");
    }
    if (const std::optional<Number>& claimed = problem.negated ? lower : upper) {
        const Number attained = problem.primal();
        require(attained <= sign * *claimed, "the point has the value ", sign * attained, ", not ",
                *claimed);
    } else {
        in.keyword("none");
    }
    report.lower = lower ? join(*lower) : "";
    report.upper = upper ? join(*upper) : "";
    report.message =
        join("the ", problem.negated ? "maximum" : "minimum", " of ", problem.description,
             lower == upper ? join(" is ", *lower)
                            : join(" lies in [", lower ? report.lower : "-inf", ", ",
                                   upper ? report.upper : "inf", "]"));
}

}  // namespace copocert::verify
