add_library(fluctus_options INTERFACE)
target_compile_options(fluctus_options INTERFACE
  -march=${FLUCTUS_ARCH} -fno-math-errno -fno-semantic-interposition -Wall -Wextra -Wshadow -Wno-psabi
  $<$<BOOL:${FLUCTUS_WERROR}>:-Werror>)
# Inside a project that names no build type, the solver should still be fast.
target_compile_options(fluctus_options INTERFACE "$<$<CONFIG:>:-O2;-DNDEBUG>")
# Our matrices are tiny, and with AVX-512 Eigen's packets draw false warnings from g++ 12.
target_compile_definitions(fluctus_options INTERFACE EIGEN_DONT_VECTORIZE)
target_include_directories(fluctus_options INTERFACE ${PROJECT_SOURCE_DIR}/include)

# fluctus_precompile(NAME HEADERS headers... LINK targets...)
# Reading the same library headers for each file would be half of the build, so targets share them precompiled. The
# linters read the sources without, and so still find a missing include.
function(fluctus_precompile name)
  cmake_parse_arguments(ARG "" "" "HEADERS;LINK" ${ARGN})
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/${name}.cpp CONTENT "")
  add_library(${name} OBJECT ${PROJECT_BINARY_DIR}/${name}.cpp)
  target_link_libraries(${name} PRIVATE fluctus_options fmt::fmt OpenMP::OpenMP_CXX ${ARG_LINK})
  target_precompile_headers(${name} PRIVATE <algorithm> <array> <chrono> <cmath> <deque> <filesystem> <functional> <map>
    <memory> <numeric> <optional> <set> <span> <string> <unordered_map> <variant> <vector> <fmt/format.h> ${ARG_HEADERS})
endfunction()
fluctus_precompile(fluctus_headers)

# Adds each folder below the current one that has a CMakeLists.txt, at any depth.
macro(fluctus_add_folders)
  file(GLOB_RECURSE folder_lists CONFIGURE_DEPENDS CMakeLists.txt)
  list(REMOVE_ITEM folder_lists ${CMAKE_CURRENT_LIST_FILE})
  list(TRANSFORM folder_lists REPLACE "/CMakeLists.txt$" "")
  list(SORT folder_lists)
  foreach(folder IN LISTS folder_lists)
    add_subdirectory(${folder})
  endforeach()
endmacro()

# fluctus_module(NAME [KERNELS] [PUBLIC targets...] [PRIVATE targets...])
# Makes the sources below the current folder, but for those of other modules, the library fluctus_NAME. Its headers are
# reached by their paths below src/, through links in the build tree. So only targets that link to it can include them,
# and includes point one way.
# KERNELS marks a module that links to fluctus_simd, directly or not, and so has its flags.
function(fluctus_module name)
  cmake_parse_arguments(ARG "KERNELS" "" "PUBLIC;PRIVATE" ${ARGN})
  set(include_root ${PROJECT_BINARY_DIR}/modules/${name})
  file(RELATIVE_PATH place ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_SOURCE_DIR})
  string(REGEX REPLACE "^src/" "" place ${place})
  file(REMOVE_RECURSE ${include_root})
  file(MAKE_DIRECTORY ${include_root}/${place})
  file(GLOB entries CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.cpp)
  foreach(entry IN LISTS entries)
    if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${entry}/CMakeLists.txt)
      list(FILTER sources EXCLUDE REGEX "^${entry}/")
    elseif(NOT entry MATCHES "\\.(cpp|txt|in)$")
      file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${entry} ${include_root}/${place}/${entry} SYMBOLIC)
    endif()
  endforeach()
  if(sources)
    add_library(fluctus_${name} STATIC ${sources})
    target_include_directories(fluctus_${name} PUBLIC ${include_root})
    target_link_libraries(fluctus_${name} PUBLIC fluctus_options ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
    target_link_libraries(fluctus_${name} PRIVATE fmt::fmt OpenMP::OpenMP_CXX)
    if(ARG_KERNELS)
      target_precompile_headers(fluctus_${name} REUSE_FROM fluctus_kernel_headers)
    else()
      target_precompile_headers(fluctus_${name} REUSE_FROM fluctus_headers)
    endif()
  else()
    add_library(fluctus_${name} INTERFACE)
    target_include_directories(fluctus_${name} INTERFACE ${include_root})
    target_link_libraries(fluctus_${name} INTERFACE fluctus_options ${ARG_PUBLIC})
  endif()
endfunction()

# With the sanitizers, a kernel that is flattened into one function takes many minutes to compile.
function(fluctus_debug_kernels_apart target)
  target_compile_definitions(${target} PRIVATE $<$<CONFIG:Debug>:flatten=hot>)
endfunction()

# For a module that only passes words and files about. It gains nothing from -O2, and most of its compile time would go
# on reading the same standard headers for each file, so its files form one unit and their private names must differ.
function(fluctus_optimise_lightly name)
  set_target_properties(fluctus_${name} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(fluctus_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
endfunction()
