#pragma once
#include <functional>
#include <mutex>
#include <span>
#include <unordered_map>

#include "proof/record_text.hpp"
#include "runtime/files.hpp"

namespace copocert {

inline constexpr RecordId subject_form_id = 1;

/// A view of one record. `places` says where in the text each of its uses stands.
struct StoredRecord {
    RecordId id;
    const char* kind;
    int format;
    std::string_view text;
    std::span<const RecordId> uses;
    std::span<const std::uint32_t> places;
};

/// The record's text with new_id[used] in place of each id that it uses.
RecordText renumbered(const StoredRecord& record, const std::vector<RecordId>& new_id);

/// The text of all records so far, and which uses which. Thread-safe.
class RecordStore {
public:
    /// `kind` must be a string literal.
    RecordId add(const char* kind, const RecordText& body);
    /// Adds the cone's record the first time.
    RecordId cone_id(const Cone& cone);
    /// Writes the records that `roots` need, and lets the verifier forget each after its last use.
    void write_needed(const std::vector<RecordId>& roots, Spool& out) const;
    /// The oldest version of the format that can state the records that `roots` need.
    int format_needed(const std::vector<RecordId>& roots) const;
    /// Visits the records that `roots` need, in order. The visitor must not use this store. A
    /// record whose entry in `copies` is not 0 is left out, with all that only such records need.
    void visit_needed(const std::vector<RecordId>& roots,
                      const std::function<void(const StoredRecord&)>& visit,
                      const std::vector<RecordId>& copies = {}) const;
    /// Copies the records that `roots` need from another store, and returns the ids of the roots'
    /// copies. The id of the subject's form stays as it is.
    std::vector<RecordId> copy_from(const RecordStore& source, const std::vector<RecordId>& roots);
    /// From now on a form with the text of an earlier one gets that one's id. Premises must be
    /// about the very same record, so a resumed search could not use its saved facts otherwise.
    void share_equal_forms();

private:
    struct Record {
        const char* kind;
        std::uint64_t text_end;
        std::uint64_t uses_end;
        int format = 1;
    };
    RecordId add_locked(const char* kind, const RecordText& body);
    /// Visits each record that has a last user.
    void visit_locked(const std::vector<RecordId>& last_user,
                      const std::function<void(const StoredRecord&)>& visit) const;
    /// For each id, the last needed record that uses it; 0 if there is none.
    std::vector<RecordId> last_users(const std::vector<RecordId>& roots,
                                     const std::vector<RecordId>& copies = {}) const;

    mutable std::mutex mutex_;
    Spool text_;
    // By id. The ids 0 and 1 have no text.
    std::vector<Record> records_{{nullptr, 0, 0}, {nullptr, 0, 0}};
    std::vector<RecordId> uses_;
    std::vector<std::uint32_t> places_;
    bool shares_forms_ = false;
    std::unordered_map<std::string, RecordId> form_by_fingerprint_;
    std::vector<std::pair<Cone, RecordId>> cones_;
};

}  // namespace copocert
