# Builds the MEX file for Octave with the script that users run, in a copy of the package. Sets matlab_dir to that
# copy and mex_file to the result, which is empty if it is left out.

set(mex_file "")
if(NOT KNOTWORK_OCTAVE OR CMAKE_CROSSCOMPILING)
  return()
endif()

find_program(KNOTWORK_OCTAVE_CLI octave-cli DOC "Octave's interpreter")
find_program(KNOTWORK_MKOCTFILE mkoctfile DOC "Octave's compiler driver")
if(NOT KNOTWORK_OCTAVE_CLI OR NOT KNOTWORK_MKOCTFILE)
  message(STATUS "Knotwork: no Octave with mkoctfile, so the MEX file is not built; its source is installed")
  return()
endif()

set(matlab_dir "${PROJECT_BINARY_DIR}/matlab")
set(mex_file "${matlab_dir}/+knotwork/+internal/gateway.mex")
set(octave "${KNOTWORK_OCTAVE_CLI}" --norc --no-history --quiet)
file(GLOB_RECURSE matlab_sources CONFIGURE_DEPENDS bindings/matlab/*.m bindings/matlab/gateway/*)

add_custom_command(
  OUTPUT "${mex_file}"
  COMMAND "${CMAKE_COMMAND}" -E rm -rf "${matlab_dir}"
  COMMAND "${CMAKE_COMMAND}" -E copy_directory "${PROJECT_SOURCE_DIR}/bindings/matlab" "${matlab_dir}"
  COMMAND "${CMAKE_COMMAND}" -E env "LIBRARY=${built_dir}/${static_name}"
          "HEADER=${PROJECT_SOURCE_DIR}/include/knotwork.h" ${octave} --path "${matlab_dir}"
          --eval "build_knotwork(getenv('LIBRARY'), getenv('HEADER'))"
  DEPENDS ${matlab_sources} include/knotwork.h knotwork_cargo "${built_dir}/${static_name}"
  COMMENT "Building the MEX file for Octave"
  VERBATIM)
add_custom_target(knotwork_octave ALL DEPENDS "${mex_file}" COMMENT "The package for Octave is in ${matlab_dir}")
