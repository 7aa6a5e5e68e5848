# The target knotwork_cargo, which runs cargo and copies what it makes to built_dir. Also sets the names of those
# files, and the system_libraries that the static library needs.

find_program(KNOTWORK_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" PATHS "$ENV{HOME}/.cargo/bin" DOC "Rust's cargo")
if(NOT KNOTWORK_CARGO)
  message(FATAL_ERROR "Knotwork needs Rust: install it from https://rustup.rs, or set KNOTWORK_CARGO to cargo's path")
endif()
cmake_path(GET KNOTWORK_CARGO PARENT_PATH cargo_dir)
find_program(KNOTWORK_RUSTC rustc HINTS "${cargo_dir}" DOC "Rust's compiler" REQUIRED)

set(KNOTWORK_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Cargo's build directory")
set(KNOTWORK_CARGO_PROFILE release CACHE STRING "Cargo's profile: release or dev")
set(KNOTWORK_RUST_TARGET "" CACHE STRING "Rust's target triple, if it is not the host's")
if(CMAKE_CROSSCOMPILING AND NOT KNOTWORK_RUST_TARGET)
  message(FATAL_ERROR "To cross-compile Knotwork, set KNOTWORK_RUST_TARGET to Rust's name for the target")
endif()

set(target_flag "")
if(KNOTWORK_RUST_TARGET)
  set(target_flag --target "${KNOTWORK_RUST_TARGET}")
endif()
string(REGEX REPLACE "^dev$" debug profile_dir "${KNOTWORK_CARGO_PROFILE}")
cmake_path(APPEND KNOTWORK_CARGO_TARGET_DIR ${KNOTWORK_RUST_TARGET} "${profile_dir}" OUTPUT_VARIABLE cargo_output)
set(built_dir "${PROJECT_BINARY_DIR}/built")

# link_name is what cargo writes and linkers look for; shared_name is what programs load, as build.rs sets it.
file(STRINGS build.rs abi_line REGEX "^const ABI_VERSION")
string(REGEX REPLACE ".*= ([0-9]+).*" "\\1" abi_version "${abi_line}")
set(static_name libknotwork.a)
set(import_name "")
if(WIN32)
  set(link_name knotwork.dll)
  set(shared_name knotwork.dll)
  set(import_name libknotwork.dll.a)
  if(MSVC)
    set(static_name knotwork.lib)
    set(import_name knotwork.dll.lib)
  endif()
elseif(APPLE)
  set(link_name libknotwork.dylib)
  set(shared_name libknotwork.${abi_version}.dylib)
else()
  set(link_name libknotwork.so)
  set(shared_name libknotwork.so.${abi_version})
endif()

# Knotwork needs no system library beyond those of Rust's own, which rustc names for an empty crate.
set(probe_dir "${PROJECT_BINARY_DIR}/probe")
file(WRITE "${probe_dir}/probe.rs" "")
execute_process(
  COMMAND "${KNOTWORK_RUSTC}" ${target_flag} --color never --crate-type staticlib --print native-static-libs
          --out-dir "${probe_dir}" "${probe_dir}/probe.rs"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  ERROR_VARIABLE probe_notes)
file(REMOVE_RECURSE "${probe_dir}")
if(NOT probe_notes MATCHES "native-static-libs: ([^\r\n]*)")
  message(FATAL_ERROR "${KNOTWORK_RUSTC} does not work:\n${probe_notes}")
endif()
string(REPLACE " " ";" system_libraries "${CMAKE_MATCH_1}")
# The compiler adds its own run-time libraries, and naming libgcc_s would break a link with -static.
list(FILTER system_libraries EXCLUDE REGEX "^(-lc|-lgcc_s|-lSystem|/defaultlib:.*|msvcrt.lib)$")

set(packages --package knotwork)
set(copied_names ${static_name} ${import_name})
if(KNOTWORK_CLI)
  list(APPEND packages --package knotwork-cli)
  list(APPEND copied_names knotwork${CMAKE_EXECUTABLE_SUFFIX})
endif()
list(TRANSFORM copied_names PREPEND "${cargo_output}/" OUTPUT_VARIABLE originals)
list(TRANSFORM copied_names PREPEND "${built_dir}/" OUTPUT_VARIABLE copies)

# Cargo knows what is out of date, so it always runs. The copies change only with their content, so nothing is
# linked again without need, and other builds in cargo's directory cannot change what is installed.
add_custom_target(
  knotwork_cargo ALL
  COMMAND "${CMAKE_COMMAND}" -E env "RUSTC=${KNOTWORK_RUSTC}" "${KNOTWORK_CARGO}" build --locked ${packages}
          ${target_flag} --profile "${KNOTWORK_CARGO_PROFILE}" --target-dir "${KNOTWORK_CARGO_TARGET_DIR}"
  COMMAND "${CMAKE_COMMAND}" -E make_directory "${built_dir}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different ${originals} "${built_dir}"
  COMMAND "${CMAKE_COMMAND}" -E copy_if_different "${cargo_output}/${link_name}" "${built_dir}/${shared_name}"
  BYPRODUCTS ${copies} "${built_dir}/${shared_name}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  COMMENT "Building Knotwork with cargo"
  USES_TERMINAL VERBATIM)
