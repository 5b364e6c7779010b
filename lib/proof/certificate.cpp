#include <algorithm>
#include <copocert/verify.hpp>
#include <istream>
#include <limits>

#include "exact/number.hpp"
#include "proof/conclude.hpp"
#include "proof/record_store.hpp"

namespace copocert {
namespace {

constexpr std::uint64_t chunk_bytes = 1 << 20;

class SpoolBuffer : public std::streambuf {
public:
    explicit SpoolBuffer(const Spool& spool) : spool_(spool) {}

protected:
    int_type underflow() override {
        spool_.read(offset_, chunk_bytes, chunk_);
        offset_ += chunk_.size();
        setg(chunk_.data(), chunk_.data(), chunk_.data() + chunk_.size());
        return chunk_.empty() ? traits_type::eof() : traits_type::to_int_type(chunk_[0]);
    }

private:
    const Spool& spool_;
    std::uint64_t offset_ = 0;
    std::string chunk_;
};

}  // namespace

struct Certificate::Content {
    Spool text;
    std::string statement;
};

Result Proof::certify(Result result, const RecordText& statement, const RecordText& evidence,
                      int raise_limits) const {
    auto content = std::make_shared<Certificate::Content>();
    Spool& text = content->text;
    // The oldest format that will do, so that verifiers already handed out keep working.
    const int format = std::max(statement.format(), store_->format_needed(evidence.uses()));
    text.append("copocert " + std::to_string(format) + "\n");
    text.append(statement.text());
    text.append("\n");
    store_->write_needed(evidence.uses(), text);
    text.append("because ");
    text.append(evidence.text());
    text.append("\nend\n");
    return verified(std::move(result), std::move(content), raise_limits);
}

Result Proof::certify_text(std::string_view text, int raise_limits) {
    auto content = std::make_shared<Certificate::Content>();
    content->text.append(text);
    return verified({}, std::move(content), raise_limits);
}

Result Proof::verified(Result result, std::shared_ptr<Certificate::Content> content,
                       int raise_limits) {
    SpoolBuffer buffer(content->text);
    std::istream stream(&buffer);
    verify::Report report = verify::check(stream, {.raise_limits = raise_limits});
    if (report.limit == "out-of-memory")
        return unknown("memory ran out while the proof was checked", Cause::memory_limit);
    if (report.status != verify::Status::accepted)
        return unknown("the verifier did not accept the proof that was found: " + report.message,
                       Cause::rejected_proof);
    if (!report.trusts.empty())
        result.notes.push_back("The certificate trusts a theorem: " + report.trusts + ".");
    // The verifier has held this number to the limits already.
    result.relaxation = parse_number(report.relaxation, std::numeric_limits<int>::max());
    content->statement = std::move(report.message);
    result.certificate = Certificate(std::move(content));
    return result;
}

Result unknown(std::string reason, Cause cause) {
    return {.reason = std::move(reason), .cause = cause};
}

const std::string& Certificate::statement() const { return content_->statement; }
std::uint64_t Certificate::bytes() const { return content_->text.size(); }

std::string Certificate::text() const {
    std::string whole;
    content_->text.read(0, bytes(), whole);
    return whole;
}

void Certificate::save(const std::string& path) const {
    AtomicFile file(path);
    std::string chunk;
    for (std::uint64_t offset = 0; offset < bytes(); offset += chunk_bytes) {
        content_->text.read(offset, chunk_bytes, chunk);
        file.write(chunk);
    }
    file.commit();
}

std::string_view to_string(Verdict verdict) {
    switch (verdict) {
        case Verdict::copositive:
            return "copositive";
        case Verdict::not_copositive:
            return "not-copositive";
        case Verdict::strictly_copositive:
            return "strictly-copositive";
        case Verdict::not_strictly_copositive:
            return "not-strictly-copositive";
        case Verdict::completely_positive:
            return "completely-positive";
        case Verdict::not_completely_positive:
            return "not-completely-positive";
        case Verdict::bounded:
            return "bounded";
        case Verdict::optimal:
            return "optimal";
        case Verdict::infeasible:
            return "infeasible";
        case Verdict::unbounded:
            return "unbounded";
        case Verdict::unknown:
            break;
    }
    return "unknown";
}

std::string_view to_string(Cause cause) {
    switch (cause) {
        case Cause::time_limit:
            return "time-limit";
        case Cause::interrupted:
            return "interrupted";
        case Cause::memory_limit:
            return "memory-limit";
        case Cause::inconclusive:
            return "inconclusive";
        case Cause::wide_enclosure:
            return "wide-enclosure";
        case Cause::rejected_proof:
            return "rejected-proof";
        case Cause::none:
            break;
    }
    return "none";
}

}  // namespace copocert
