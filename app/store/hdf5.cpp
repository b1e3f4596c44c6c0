#include "app/store/hdf5.hpp"

#include <fmt/format.h>
#include <hdf5.h>

#include <cerrno>
#include <mutex>
#include <utility>

#include "model/error.hpp"

namespace ising_holes::store {
namespace {

std::mutex library_mutex;

hid_t native_type(std::int64_t /*number*/) { return H5T_NATIVE_INT64; }
hid_t native_type(std::uint64_t /*number*/) { return H5T_NATIVE_UINT64; }
hid_t native_type(double /*number*/) { return H5T_NATIVE_DOUBLE; }

/// If this process has the file open already, as h5py may through the same shared library, HDF5
/// opens it again only with the same flags for locking. So each setting is tried, first without
/// locks.
hid_t open_to_read(const Path& file, hid_t access) {
  for (const bool locks : {false, true}) {
    for (const bool only_where_possible : {true, false}) {
      H5Pset_file_locking(access, locks, only_where_possible);
      if (const hid_t id = H5Fopen(file.c_str(), H5F_ACC_RDONLY, access); id >= 0) return id;
    }
  }
  return H5I_INVALID_HID;
}

}  // namespace

/// HDF5 is not thread-safe, so each use of it goes through one of these. It holds the lock, turns
/// failures into exceptions, and closes what was opened.
class Hdf5File::Call {
 public:
  explicit Call(const Hdf5File& file) : file_(file) {
    // After a failed close, as on a full disk, the library's exit handler would crash.
    [[maybe_unused]] static const herr_t once = H5dont_atexit();
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
    errno = 0;
  }
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call() {
    for (; !owned_.empty(); owned_.pop_back()) H5Idec_ref(owned_.back());
  }

  template <class Result>
  Result check(Result result) const {
    if (result >= 0) return result;
    if (file_.mode_ == Mode::create) fail_on("write", file_.file_, errno != 0 ? errno : EIO);
    throw FileError(
        fmt::format("{} cannot be read as the HDF5 file that it should be", file_.file_.string()));
  }

  hid_t own(hid_t id) { return owned_.emplace_back(check(id)); }

  hid_t timeless(hid_t property_class) {
    const hid_t properties = own(H5Pcreate(property_class));
    check(H5Pset_obj_track_times(properties, false));
    return properties;
  }

  hid_t string_type() {
    const hid_t type = own(H5Tcopy(H5T_C_S1));
    check(H5Tset_size(type, H5T_VARIABLE));
    check(H5Tset_cset(type, H5T_CSET_UTF8));
    return type;
  }

  hid_t space(hsize_t length) { return own(H5Screate_simple(1, &length, nullptr)); }

  hid_t open(const std::string& name) {
    return own(H5Dopen2(file_.id_, name.c_str(), H5P_DEFAULT));
  }

  hid_t create(const std::string& name, hid_t type, hsize_t length) {
    // Making a list of properties takes a third as long as making a dataset, so this one is kept.
    static const hid_t properties = [&] {
      const hid_t list = timeless(H5P_DATASET_CREATE);
      check(H5Pset_alloc_time(list, H5D_ALLOC_TIME_EARLY));
      return check(H5Pcopy(list));
    }();
    return own(H5Dcreate2(file_.id_, name.c_str(), type, space(length), H5P_DEFAULT, properties,
                          H5P_DEFAULT));
  }

  std::int64_t length_of(hid_t dataset) {
    return check(H5Sget_simple_extent_npoints(own(H5Dget_space(dataset))));
  }

  Column column_of(hid_t dataset) {
    const std::int64_t length = length_of(dataset);
    if (length == 0) return {};
    return {check(static_cast<std::int64_t>(H5Dget_offset(dataset))), length,
            static_cast<int>(static_cast<std::int64_t>(H5Dget_storage_size(dataset)) / length)};
  }

  void add(const std::string& name, hid_t type, hsize_t length, const void* values) {
    const hid_t dataset = create(name, type, length);
    if (length > 0) check(H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values));
  }

 private:
  std::scoped_lock<std::mutex> lock_{library_mutex};
  const Hdf5File& file_;
  std::vector<hid_t> owned_;
};

Hdf5File::Hdf5File(Path file, Mode mode) : file_(std::move(file)), mode_(mode) {
  Call call(*this);
  const hid_t access = call.own(H5Pcreate(H5P_FILE_ACCESS));
  call.check(H5Pset_file_locking(access, false, true));
  // The 1.8 format is the oldest whose headers have checksums.
  call.check(H5Pset_libver_bounds(access, H5F_LIBVER_V18,
                                  mode == Mode::create ? H5F_LIBVER_V18 : H5F_LIBVER_LATEST));
  // Without a sieve buffer, data is written at once, where a failure is seen.
  call.check(H5Pset_sieve_buf_size(access, 0));
  id_ = call.check(mode == Mode::read ? open_to_read(file_, access)
                                      : H5Fcreate(file_.c_str(), H5F_ACC_TRUNC,
                                                  call.timeless(H5P_FILE_CREATE), access));
}

Hdf5File::~Hdf5File() {
  const Call call(*this);
  if (id_ >= 0) H5Fclose(id_);
}

void Hdf5File::close() {
  const Call call(*this);
  call.check(H5Fclose(std::exchange(id_, -1)));
}

void Hdf5File::add_group(const std::string& name) {
  Call call(*this);
  const hid_t properties = call.timeless(H5P_GROUP_CREATE);
  call.check(H5Pset_link_creation_order(properties, H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED));
  call.own(H5Gcreate2(id_, name.c_str(), H5P_DEFAULT, properties, H5P_DEFAULT));
}

void Hdf5File::set(const std::string& object, const std::string& name, const Attribute& value) {
  Call call(*this);
  const auto write = [&](hid_t type, const void* data) {
    const hid_t attribute = call.own(H5Acreate_by_name(id_, object.c_str(), name.c_str(), type,
                                                       call.own(H5Screate(H5S_SCALAR)), H5P_DEFAULT,
                                                       H5P_DEFAULT, H5P_DEFAULT));
    call.check(H5Awrite(attribute, type, data));
  };
  if (const auto* whole = std::get_if<std::int64_t>(&value)) return write(H5T_NATIVE_INT64, whole);
  if (const auto* real = std::get_if<double>(&value)) return write(H5T_NATIVE_DOUBLE, real);
  const char* text = std::get<std::string>(value).c_str();
  write(call.string_type(), &text);
}

std::optional<Attribute> Hdf5File::find(const std::string& name) const {
  Call call(*this);
  if (call.check(H5Aexists(id_, name.c_str())) == 0) return std::nullopt;
  const hid_t attribute = call.own(H5Aopen(id_, name.c_str(), H5P_DEFAULT));
  call.check(H5Sget_simple_extent_npoints(call.own(H5Aget_space(attribute))) == 1 ? 0 : -1);
  const auto read = [&](hid_t type, auto value) {
    call.check(H5Aread(attribute, type, &value));
    return value;
  };
  const H5T_class_t kind = H5Tget_class(call.own(H5Aget_type(attribute)));
  if (kind == H5T_INTEGER) return read(H5T_NATIVE_INT64, std::int64_t{0});
  if (kind == H5T_FLOAT) return read(H5T_NATIVE_DOUBLE, 0.0);
  char* const stored = read(call.string_type(), static_cast<char*>(nullptr));
  std::string text = stored != nullptr ? stored : "";
  H5free_memory(stored);
  return text;
}

template <class Number>
void Hdf5File::add(const std::string& name, const std::vector<Number>& values) {
  Call(*this).add(name, native_type(Number()), values.size(), values.data());
}

void Hdf5File::add(const std::string& name, const std::vector<std::string>& values) {
  std::vector<const char*> texts;
  texts.reserve(values.size());
  for (const std::string& value : values) texts.push_back(value.c_str());
  Call call(*this);
  call.add(name, call.string_type(), texts.size(), texts.data());
}

Column Hdf5File::add_integers(const std::string& name, std::int64_t length, int bytes) {
  Call call(*this);
  const hid_t type = bytes == 2 ? H5T_STD_I16LE : bytes == 4 ? H5T_STD_I32LE : H5T_STD_I64LE;
  return call.column_of(call.create(name, type, length));
}

Column Hdf5File::add_reals(const std::string& name, std::int64_t length, int bytes) {
  Call call(*this);
  return call.column_of(call.create(name, bytes == 4 ? H5T_IEEE_F32LE : H5T_IEEE_F64LE, length));
}

Column Hdf5File::column(const std::string& name) const {
  Call call(*this);
  return call.column_of(call.open(name));
}

template <class Number>
void Hdf5File::read(const std::string& name, std::vector<Number>& values) const {
  Call call(*this);
  const hid_t dataset = call.open(name);
  values.resize(call.length_of(dataset));
  if (values.empty()) return;
  call.check(H5Dread(dataset, native_type(Number()), H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()));
}

template void Hdf5File::add(const std::string&, const std::vector<std::int64_t>&);
template void Hdf5File::add(const std::string&, const std::vector<std::uint64_t>&);
template void Hdf5File::add(const std::string&, const std::vector<double>&);
template void Hdf5File::read(const std::string&, std::vector<std::int64_t>&) const;
template void Hdf5File::read(const std::string&, std::vector<std::uint64_t>&) const;
template void Hdf5File::read(const std::string&, std::vector<double>&) const;

}  // namespace ising_holes::store
