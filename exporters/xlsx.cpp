#include "exporters/xlsx.h"

#include <dlfcn.h>
#include <fmt/core.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <ctime>
#include <fstream>
#include <mutex>
#include <sstream>

namespace dpmn::xlsx {
namespace {

/// libxlsxwriter brings OpenSSL along, which would slow every start of the program. So it is loaded on first use.
class XlsxWriterLibrary {
  template <class Function>
  Function* find(const char* name) const {
    void* address = handle_ == nullptr ? nullptr : dlsym(handle_, name);
    if (address == nullptr) throw WorkbookError("libxlsxwriter.so." LXW_SOVERSION " is not installed");
    return reinterpret_cast<Function*>(address);
  }

  void* handle_ = dlopen("libxlsxwriter.so." LXW_SOVERSION, RTLD_LAZY | RTLD_LOCAL);

 public:
#define DPMN_XLSX_FUNCTION(name) decltype(::name)* const name = find<decltype(::name)>(#name)
  DPMN_XLSX_FUNCTION(workbook_new);
  DPMN_XLSX_FUNCTION(workbook_set_properties);
  DPMN_XLSX_FUNCTION(workbook_add_worksheet);
  DPMN_XLSX_FUNCTION(workbook_close);
  DPMN_XLSX_FUNCTION(worksheet_write_string);
  DPMN_XLSX_FUNCTION(worksheet_write_number);
  DPMN_XLSX_FUNCTION(lxw_strerror);
#undef DPMN_XLSX_FUNCTION
};

/// The library writes only to a path. This one leads into memory.
class MemoryFile {
 public:
  MemoryFile() = default;
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;
  ~MemoryFile() { close(descriptor_); }

  std::string path() const { return fmt::format("/proc/self/fd/{}", descriptor_); }
  std::string bytes() const {
    std::ostringstream bytes;
    bytes << std::ifstream(path(), std::ios::binary).rdbuf();
    return std::move(bytes).str();
  }

 private:
  int descriptor_ = memfd_create("workbook", MFD_CLOEXEC);
};

lxw_error fillSheet(const XlsxWriterLibrary& library, lxw_worksheet* target, const Sheet& sheet) {
  if (target == nullptr) return LXW_ERROR_INVALID_SHEETNAME_CHARACTER;
  lxw_error error = LXW_NO_ERROR;
  for (lxw_row_t row = 0; row < sheet.rows.size(); ++row) {
    for (lxw_col_t column = 0; column < sheet.rows[row].size() && error == LXW_NO_ERROR; ++column) {
      const Cell& cell = sheet.rows[row][column];
      if (const auto* number = std::get_if<long>(&cell)) {
        error = library.worksheet_write_number(target, row, column, static_cast<double>(*number), nullptr);
      } else {
        error = library.worksheet_write_string(target, row, column, std::get<std::string>(cell).c_str(), nullptr);
      }
    }
  }
  return error;
}

}  // namespace

std::string printWorkbook(const std::vector<Sheet>& sheets) {
  static const XlsxWriterLibrary library;
  // The library calls `gmtime` and `rand`, whose state all threads share.
  static std::mutex turn;
  const std::scoped_lock lock(turn);
  const MemoryFile file;
  lxw_workbook* workbook = library.workbook_new(file.path().c_str());
  if (workbook == nullptr) throw std::bad_alloc();
  constexpr std::time_t startOf2000 = 946'684'800;
  lxw_doc_properties properties = {};
  properties.created = startOf2000;  // Otherwise it is the present.

  lxw_error error = library.workbook_set_properties(workbook, &properties);
  for (const Sheet& sheet : sheets) {
    error = std::max(error, fillSheet(library, library.workbook_add_worksheet(workbook, sheet.name.c_str()), sheet));
  }
  error = std::max(error, library.workbook_close(workbook));
  if (error != LXW_NO_ERROR) throw WorkbookError(library.lxw_strerror(error));
  return file.bytes();
}

}  // namespace dpmn::xlsx
