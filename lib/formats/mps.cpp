#include <set>

#include "exact/number.hpp"
#include "formats/program_draft.hpp"
#include "formats/readers.hpp"

namespace copocert::formats {
namespace {

struct MpsRow {
    std::string_view name;
    char type;
    SparseVector entries{};
    Bound right_side{};
    Bound range{};
    bool unlimited = false;
};

class MpsParser {
public:
    explicit MpsParser(Source& source) : source_(source), lines_(source, "$"), draft_(source) {}

    QuadraticProgram parse() {
        while (section_ != "endata") {
            const std::string_view line = lines_.expect("ENDATA");
            if (line.starts_with("*SENSE:Max")) maximum_in_comment_ = line;
            if (line.starts_with('*')) continue;
            if (!start_section(line)) data_line(line);
        }
        for (auto line = lines_.next(); !line.empty(); line = lines_.next())
            if (!line.starts_with('*')) source_.fail(line, "the file goes on after ENDATA");
        if (!maximum_in_comment_.empty() && draft_.sense != Sense::maximize)
            source_.fail(maximum_in_comment_,
                         "this comment asks for a maximum, but solvers would minimise; add "
                         "'OBJSENSE MAX', or remove it");
        close_set();
        add_hessian();
        add_rows();
        for (const auto& [i, place] : negative_upper_)
            if (!has_lower_.contains(i))
                source_.fail(place,
                             "solvers disagree on the lower bound under a negative upper "
                             "bound; state it with LO or MI");
        return draft_.finish();
    }

private:
    bool start_section(std::string_view line) {
        const bool indented = line.data() != source_.text().data() && line.data()[-1] != '\n';
        const Words words = words_of(line);
        if (indented || (words.size() > 2 && !is_one_of(words[0], {"name", "csection"})))
            return false;
        constexpr std::pair<std::string_view, std::string_view> unsupported[] = {
            {"qcmatrix", "quadratic constraints"},
            {"csection", "conic constraints"},
            {"indicators", "indicator constraints"},
            {"lazycons", "lazy constraints"},
            {"usercuts", "user cuts"},
            {"pwlobj", "piecewise-linear objectives"},
            {"gencons", "general constraints"}};
        for (const auto& [name, feature] : unsupported)
            if (is_one_of(words[0], {name})) draft_.refuse(line, feature);
        if (!is_one_of(words[0],
                       {"name", "objsense", "objsence", "objname", "rows", "columns", "rhs",
                        "ranges", "bounds", "quadobj", "qmatrix", "qsection", "sos", "endata"}))
            return false;
        if (words.size() == 2 && is_one_of(words[0], {"rhs"})) return false;
        section_ = lower_case(words[0]);
        set_name_ = {};
        if (section_ == "qsection" && words.size() == 2 && &row(words[1]) != objective())
            draft_.refuse(line, "quadratic constraints");
        if (section_.starts_with("obj") && words.size() == 2) data_line(words[1]);
        return true;
    }

    void data_line(std::string_view line) {
        if (section_ == "objsense" || section_ == "objsence") return sense_line(line);
        if (section_ == "rows") return row_line(line);
        if (section_ == "columns") return column_line(line);
        if (section_ == "rhs" || section_ == "ranges") return right_side_line(line);
        if (section_ == "bounds") return bound_line(line);
        if (section_.starts_with('q')) return quadratic_line(line);
        if (section_ == "sos") return set_line(line);
        if (section_ != "objname")
            source_.fail(line, "{} is in no section that is known", quote(line));
        objective_name_ = line;
    }

    void sense_line(std::string_view line) {
        if (!is_one_of(line, {"min", "minimize", "max", "maximize"}))
            source_.fail(line, "expected MIN or MAX, but found {}", quote(line));
        draft_.sense = (line[1] | 32) == 'i' ? Sense::minimize : Sense::maximize;
    }

    MpsRow& row(std::string_view name) {
        const auto entry = row_indices_.find(name);
        if (entry == row_indices_.end()) source_.fail(name, "the row {} is unknown", quote(name));
        return rows_[entry->second];
    }
    MpsRow* objective() { return objective_name_.empty() ? nullptr : &row(objective_name_); }

    void row_line(std::string_view line) {
        const Words words = lines_.fields(line, 2, 2, "TYPE ROW");
        if (!is_one_of(words[0], {"n", "l", "g", "e"}))
            source_.fail(line, "the type of a row is N, L, G or E, but not {}", quote(words[0]));
        if (!row_indices_.emplace(words[1], rows_.size()).second)
            source_.fail(line, "the row {} was declared before", quote(words[1]));
        rows_.push_back({words[1], static_cast<char>(words[0][0] | 32)});
        source_.enforce(line, "the number of rows", std::ssize(rows_) - 1, limits::constraints);
        if (rows_.back().type == 'n' && objective_name_.empty()) objective_name_ = words[1];
    }

    void column_line(std::string_view line) {
        const Words words = lines_.fields(line, 3, 5, "COLUMN ROW VALUE [ROW VALUE]");
        if (words[1] == "'MARKER'") {
            if (!is_one_of(words[2], {"'intorg'", "'intend'"}))
                draft_.refuse(line, "markers other than INTORG and INTEND");
            among_integers_ = is_one_of(words[2], {"'intorg'"});
            return;
        }
        if (words.size() == 4) source_.fail(line, "a value is missing, or a name holds a space");
        const int i = draft_.variable(words[0]);
        if (among_integers_) draft_.variables[i].integer_at = line;
        for (std::size_t k = 1; k < words.size(); k += 2) {
            MpsRow& target = row(words[k]);
            if (!seen_entries_.emplace(&target - rows_.data(), i).second)
                source_.fail(line, "this column has an entry in row {} already", quote(words[k]));
            target.entries.emplace_back(i, source_.number(words[k + 1], "the value"));
        }
    }

    void require_one_set(std::string_view name) {
        if (!set_name_.empty() && name != set_name_)
            draft_.refuse(name, "several sets of right sides, ranges or bounds");
        set_name_ = name;
    }

    void right_side_line(std::string_view line) {
        const Words words = lines_.fields(line, 2, 5, "[SET] ROW VALUE [ROW VALUE]");
        if (words.size() % 2 == 1) require_one_set(words[0]);
        for (std::size_t k = words.size() % 2; k < words.size(); k += 2) {
            MpsRow& target = row(words[k]);
            Bound& slot = section_ == "rhs" ? target.right_side : target.range;
            if (slot) source_.fail(line, "the row {} has such a value already", quote(words[k]));
            const bool inequality = section_ == "rhs" && (target.type == 'l' || target.type == 'g');
            slot = inequality ? draft_.bound(words[k + 1], target.type == 'l' ? 1 : -1)
                              : source_.number(words[k + 1], "the value");
            target.unlimited = target.unlimited || !slot;
        }
    }

    void bound_line(std::string_view line) {
        Words words = lines_.fields(line, 2, 4, "TYPE [SET] COLUMN [VALUE]");
        const std::string type = lower_case(words[0]);
        if (type == "sc" || type == "si") draft_.refuse(line, "semi-continuous variables");
        const bool has_value = is_one_of(type, {"up", "lo", "fx", "li", "ui"});
        if (!has_value && !is_one_of(type, {"fr", "mi", "pl", "bv"}))
            source_.fail(line, "the type of bound {} is unknown", quote(words[0]));
        if (has_value && words.size() == 2) source_.fail(line, "the bound is missing");
        const bool has_set = words.size() > (has_value ? 3 : 2);
        if (has_set) require_one_set(words[1]);
        const int i = draft_.known_variable(words[has_set ? 2 : 1]);
        ProgramDraft::Variable& variable = draft_.variables[i];
        if (is_one_of(type, {"lo", "li", "fx"})) variable.lower = draft_.bound(words.back(), -1);
        if (is_one_of(type, {"up", "ui", "fx"})) variable.upper = draft_.bound(words.back(), 1);
        if (type == "fr" || type == "mi") variable.lower = std::nullopt;
        if (type == "fr" || type == "pl") variable.upper = std::nullopt;
        if (is_one_of(type, {"bv", "li", "ui"})) variable.integer_at = line;
        variable.binary = variable.binary || type == "bv";
        if (!is_one_of(type, {"up", "ui", "pl"})) has_lower_.insert(i);
        if (variable.upper && variable.upper->sign() < 0) negative_upper_.emplace(i, line);
    }

    // QMATRIX lists both triangles of the Hessian. The others list one, which is mirrored.
    void quadratic_line(std::string_view line) {
        const Words words = lines_.fields(line, 3, 5, "COLUMN COLUMN VALUE");
        if (words.size() == 4) source_.fail(line, "a value is missing, or a name holds a space");
        const int i = draft_.known_variable(words[0]);
        for (std::size_t k = 1; k < words.size(); k += 2) {
            const int j = draft_.known_variable(words[k]);
            const HessianEntry entry{source_.number(words[k + 1], "the value"), line};
            const bool mirror = i != j && section_ != "qmatrix";
            if (!hessian_.emplace(std::pair(i, j), entry).second ||
                (mirror && !hessian_.emplace(std::pair(j, i), entry).second))
                source_.fail(line,
                             "this entry was listed before; only QMATRIX lists both triangles");
        }
    }

    void add_hessian() {
        for (const auto& [at, entry] : hessian_) {
            const auto mirror = hessian_.find({at.second, at.first});
            if (entry.value != (mirror == hessian_.end() ? 0 : mirror->second.value))
                source_.fail(entry.line,
                             "QMATRIX must be symmetric, but the mirror image of this "
                             "entry differs; QUADOBJ lists one triangle");
            draft_.add_product(at.first, at.second, entry.value / 2);
        }
    }

    void set_line(std::string_view line) {
        const Words words = lines_.fields(line, 1, 4, "[SET] COLUMN WEIGHT");
        if (words[0] == "S1" || words[0] == "S2") {
            if (words[0] == "S2") draft_.refuse(line, "SOS2 constraints");
            if (words.size() > 2 && !is_one_of(words[1], {"sos"}) && draft_.has_variable(words[1]))
                source_.fail(line, "this may start a set or name a member; rename the set");
            close_set();
            set_place_ = line;
            return;
        }
        if (set_place_.empty()) source_.fail(line, "expected S1 before the members of a set");
        const std::string_view member =
            words[words.size() >= 3 || (words.size() == 2 && contains(words[1], ':'))];
        members_.push_back(draft_.known_variable(member.substr(0, member.find(':'))));
    }

    void close_set() {
        draft_.add_exclusive_set(set_place_, members_);
        members_.clear();
    }

    void add_rows() {
        if (const MpsRow* costs = objective()) {
            if (costs->type != 'n')
                source_.fail(costs->name, "the objective must be a row of type N");
            for (const auto& [i, value] : costs->entries) draft_.variables[i].cost = value;
            draft_.constant = -costs->right_side.value_or(0);
        }
        for (MpsRow& stated : rows_) {
            if (stated.type == 'n' || stated.unlimited) continue;  // These constrain nothing.
            const Rational value = stated.right_side.value_or(0);
            Bound lower = stated.type == 'l' ? Bound() : value;
            Bound upper = stated.type == 'g' ? Bound() : value;
            if (stated.range) {
                const bool down =
                    stated.type == 'l' || (stated.type == 'e' && stated.range->sign() < 0);
                (down ? lower : upper) = value + abs(*stated.range) * (down ? -1 : 1);
            }
            draft_.add_constraint(stated.name, std::move(stated.entries), lower, upper);
        }
    }

    struct HessianEntry {
        Rational value;
        std::string_view line;
    };

    Source& source_;
    Lines lines_;
    ProgramDraft draft_;
    std::string section_;
    std::string_view maximum_in_comment_;  // As PuLP writes it.
    std::string_view set_name_;
    std::string_view objective_name_;
    std::vector<MpsRow> rows_;
    std::map<std::string_view, std::size_t> row_indices_;
    std::set<std::pair<std::ptrdiff_t, int>> seen_entries_;
    bool among_integers_ = false;
    std::set<int> has_lower_;
    std::map<int, std::string_view> negative_upper_;
    std::map<std::pair<int, int>, HessianEntry> hessian_;
    std::string_view set_place_;
    std::vector<int> members_;
};

}  // namespace

QuadraticProgram parse_mps(Source& source) { return MpsParser(source).parse(); }

}  // namespace copocert::formats
