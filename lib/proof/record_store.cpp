#include "proof/record_store.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "runtime/fingerprint.hpp"

namespace copocert {
namespace {

constexpr RecordId used_by_evidence = std::numeric_limits<RecordId>::max();
constexpr std::uint64_t read_ahead = 1 << 20;
// Ids are forgotten in batches: after this many of them, or this much text.
constexpr std::size_t forget_count = 64;
constexpr std::uint64_t forget_bytes = 2048;

bool is_form(std::string_view kind) { return kind == "form" || kind == "change"; }

std::string fingerprint_of(std::string_view kind, std::string_view text) {
    return Fingerprint().add(kind).add(text).text();
}

}  // namespace

RecordId RecordStore::add(const char* kind, const RecordText& body) {
    const std::lock_guard lock(mutex_);
    return add_locked(kind, body);
}

RecordId RecordStore::add_locked(const char* kind, const RecordText& body) {
    if (shares_forms_ && is_form(kind)) {
        const auto [known, is_new] = form_by_fingerprint_.try_emplace(
            fingerprint_of(kind, body.text()), std::ssize(records_));
        if (!is_new) return known->second;
    }
    text_.append(body.text());
    places_.insert(places_.end(), body.places().begin(), body.places().end());
    uses_.insert(uses_.end(), body.uses().begin(), body.uses().end());
    records_.push_back({kind, text_.size(), uses_.size(), body.format()});
    return static_cast<RecordId>(records_.size()) - 1;
}

RecordId RecordStore::cone_id(const Cone& cone) {
    const std::lock_guard lock(mutex_);
    for (auto known = cones_.rbegin(); known != cones_.rend(); ++known)
        if (known->first == cone) return known->second;
    return cones_.emplace_back(cone, add_locked("cone", RecordText().cone(cone))).second;
}

std::vector<RecordId> RecordStore::last_users(const std::vector<RecordId>& roots,
                                              const std::vector<RecordId>& copies) const {
    const auto count = static_cast<RecordId>(records_.size());
    std::vector<RecordId> last_user(count);
    const auto mark = [&](RecordId used, RecordId user) {
        if (used > subject_form_id && used < count &&
            (used >= std::ssize(copies) || copies[used] == 0))
            last_user[used] = std::max(last_user[used], user);
    };
    for (const RecordId root : roots) mark(root, used_by_evidence);
    for (RecordId id = count - 1; id > subject_form_id; --id) {
        if (last_user[id] == 0) continue;
        for (std::uint64_t k = records_[id - 1].uses_end; k < records_[id].uses_end; ++k)
            mark(uses_[k], id);
    }
    return last_user;
}

int RecordStore::format_needed(const std::vector<RecordId>& roots) const {
    const std::lock_guard lock(mutex_);
    if (std::ranges::max(records_, {}, &Record::format).format == 1) return 1;
    const std::vector<RecordId> last_user = last_users(roots);
    int format = 1;
    for (std::size_t id = 0; id < records_.size(); ++id)
        if (last_user[id] != 0) format = std::max(format, records_[id].format);
    return format;
}

void RecordStore::visit_locked(const std::vector<RecordId>& last_user,
                               const std::function<void(const StoredRecord&)>& visit) const {
    std::string window;
    std::uint64_t window_start = 0;
    for (RecordId id = subject_form_id + 1; id < std::ssize(last_user); ++id) {
        if (last_user[id] == 0) continue;
        const Record& before = records_[id - 1];
        const Record& record = records_[id];
        const std::uint64_t length = record.text_end - before.text_end;
        if (record.text_end > window_start + window.size()) {
            text_.read(before.text_end, std::max(length, read_ahead), window);
            window_start = before.text_end;
        }
        const std::uint64_t uses = record.uses_end - before.uses_end;
        visit({id, record.kind, record.format,
               std::string_view(window).substr(before.text_end - window_start, length),
               std::span(uses_).subspan(before.uses_end, uses),
               std::span(places_).subspan(before.uses_end, uses)});
    }
}

void RecordStore::visit_needed(const std::vector<RecordId>& roots,
                               const std::function<void(const StoredRecord&)>& visit,
                               const std::vector<RecordId>& copies) const {
    const std::lock_guard lock(mutex_);
    visit_locked(last_users(roots, copies), visit);
}

std::vector<RecordId> RecordStore::copy_from(const RecordStore& source,
                                             const std::vector<RecordId>& roots) {
    std::vector<RecordId> new_id = {0, subject_form_id};
    source.visit_needed(roots, [&](const StoredRecord& record) {
        new_id.resize(record.id + 1);
        new_id[record.id] = add(record.kind, renumbered(record, new_id));
    });
    std::vector<RecordId> copies;
    copies.reserve(roots.size());
    for (const RecordId root : roots) copies.push_back(new_id[root]);
    return copies;
}

void RecordStore::share_equal_forms() {
    const std::lock_guard lock(mutex_);
    if (std::exchange(shares_forms_, true)) return;
    visit_locked(std::vector(records_.size(), used_by_evidence), [&](const StoredRecord& record) {
        if (is_form(record.kind))
            form_by_fingerprint_[fingerprint_of(record.kind, record.text)] = record.id;
    });
}

void RecordStore::write_needed(const std::vector<RecordId>& roots, Spool& out) const {
    const std::lock_guard lock(mutex_);
    std::vector<RecordId> last_user = last_users(roots);
    std::string line;
    std::vector<RecordId> spent;
    std::uint64_t last_forget = out.size();
    visit_locked(last_user, [&](const StoredRecord& record) {
        line.assign(record.kind).append(" ").append(std::to_string(record.id)).append(" ");
        line.append(record.text).append("\n");
        for (const RecordId used : record.uses) {
            if (used <= subject_form_id || used >= record.id || last_user[used] != record.id)
                continue;
            last_user[used] = 0;
            spent.push_back(used);
        }
        if (spent.size() >= forget_count ||
            (!spent.empty() && out.size() + record.text.size() > last_forget + forget_bytes)) {
            RecordText forget;
            forget.word("forget").open();
            for (const RecordId used : spent) forget.integer(used);
            line += forget.close().new_line().text();
            spent.clear();
            last_forget = out.size() + line.size();
        }
        out.append(line);
    });
}

RecordText renumbered(const StoredRecord& record, const std::vector<RecordId>& new_id) {
    const std::string_view text = record.text;
    RecordText copy;
    std::size_t copied = 0;
    for (std::size_t k = 0; k < record.uses.size(); ++k) {
        const std::size_t place = std::max<std::size_t>(record.places[k], copied);
        copy.verbatim(text.substr(copied, place - copied)).id(new_id[record.uses[k]]);
        copied = std::min(text.find_first_not_of("0123456789", place), text.size());
    }
    copy.verbatim(text.substr(copied)).needs_format(record.format);
    return copy;
}

}  // namespace copocert
