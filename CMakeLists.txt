cmake_minimum_required(VERSION 3.16)
project(segfit LANGUAGES CXX)

option(SEGFIT_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(SEGFIT_ALL_PLATFORMS "Pack kernels for every platform, compiled by zig, in place of this machine's" OFF)
option(SEGFIT_THIS_PROCESSOR "Optimise only the kernels that this processor would use" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# No contraction into fused multiply-adds: every instruction set must round alike.
add_compile_options(-ffp-contract=off -fno-math-errno -Wall -Wextra -Wshadow -Wno-psabi)
# M_PI on Windows, and lgamma_r on macOS.
add_compile_definitions(_USE_MATH_DEFINES _REENTRANT)
if(MINGW)
  add_link_options(-static)
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # On Windows GCC does not align the stack for its own vectors (bug 54412).
    add_compile_options(-Wa,-muse-unaligned-vector-move)
  endif()
endif()
if(SEGFIT_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE -Og)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all -DSEGFIT_QUICK_BUILD)
  add_link_options(-fsanitize=address,undefined)
endif()

add_library(segfit SHARED native/src/api.cpp)
target_include_directories(segfit PUBLIC native/include PRIVATE native/src)
target_compile_options(segfit PRIVATE -fno-exceptions -fno-rtti)
if(WIN32)
  set_target_properties(segfit PROPERTIES PREFIX "")
endif()
if(ZIG_TARGET)
  target_link_options(segfit PRIVATE -nostdlib++ -s)
elseif(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT SEGFIT_SANITIZE)
  # The library needs libc and libm alone; a use of the C++ runtime fails the link.
  target_link_options(segfit PRIVATE -nodefaultlibs LINKER:--no-undefined LINKER:--as-needed)
  target_link_libraries(segfit PRIVATE m pthread c gcc)
endif()

# One for each engine, so that they compile side by side. The longest come first. Unoptimised, they are quicker as one.
set(engines pairs/tree_search partition/partition boxes/box_engine covariates/covariate_search kernels
  pairs/pair_judge scan/pair_sieve scan/projection_scan scan/summed_segments scan/hinges fit/plain_fit)
list(TRANSFORM engines REPLACE ".+" "native/src/\\0.cpp")

function(add_kernels isa)
  add_library(kernels_${isa} OBJECT ${engines})
  target_include_directories(kernels_${isa} PRIVATE native/include native/src)
  target_compile_definitions(kernels_${isa} PRIVATE SEGFIT_ISA=${isa})
  target_compile_options(kernels_${isa} PRIVATE -fno-exceptions -fno-rtti ${ARGN})
  set_target_properties(kernels_${isa} PROPERTIES UNITY_BUILD ${SEGFIT_SANITIZE} UNITY_BUILD_BATCH_SIZE 0)
  target_sources(segfit PRIVATE $<TARGET_OBJECTS:kernels_${isa}>)
endfunction()

# As segfit_isa counts them.
set(best_isa 0)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(best_isa 2)
  # The sanitizers find nothing in code that cannot run here.
  if(SEGFIT_THIS_PROCESSOR OR SEGFIT_SANITIZE)
    set(probe "${PROJECT_BINARY_DIR}/probe.cpp")
    file(WRITE "${probe}" "#include \"processor.hpp\"\nint main() { return segfit::processor_isa(); }\n")
    unset(processor_isa CACHE)
    try_run(processor_isa probe_compiles "${PROJECT_BINARY_DIR}" "${probe}"
      CMAKE_FLAGS "-DINCLUDE_DIRECTORIES=${PROJECT_SOURCE_DIR}/native/include;${PROJECT_SOURCE_DIR}/native/src")
    if(probe_compiles)
      set(best_isa ${processor_isa})
    endif()
  endif()
endif()
target_compile_definitions(segfit PRIVATE SEGFIT_BEST_BUILT=${best_isa})

# The baseline comes first, so that the linker keeps its copy of any standard inline function.
add_kernels(baseline)
if(SEGFIT_THIS_PROCESSOR AND best_isa GREATER 0)
  # It only keeps a build running that is moved to an older processor, and so is compiled as fast as can be.
  target_compile_options(kernels_baseline PRIVATE -Og -DSEGFIT_QUICK_BUILD)
  set_target_properties(kernels_baseline PROPERTIES UNITY_BUILD ON)
endif()
if(best_isa GREATER 0)
  # Tuned for older processors, GCC copies structs 16 bytes at a time, which stalls the wider loads that follow.
  add_kernels(avx2 -mavx2 -mfma $<$<CXX_COMPILER_ID:GNU>:-mtune=skylake-avx512>)
endif()
if(best_isa GREATER 1)
  add_kernels(avx512 -mavx512f -mavx512dq -mavx512vl -mfma ${SEGFIT_AVX512_FLAGS})
endif()

# The target pack puts the kernels where the jar's loader looks for them, in folders named as JNA names platforms.
set(platforms linux-x86-64 linux-aarch64 linux-x86-64-musl darwin-aarch64 darwin-x86-64 win32-x86-64)
set(zig_targets x86_64-linux-gnu.2.17 aarch64-linux-gnu.2.17 x86_64-linux-musl aarch64-macos.11.0 x86_64-macos.11.0 x86_64-windows-gnu)
if(SEGFIT_ALL_PLATFORMS)
  include(ExternalProject)
  add_custom_target(pack)
  foreach(platform target IN ZIP_LISTS platforms zig_targets)
    ExternalProject_Add(${platform}
      SOURCE_DIR "${PROJECT_SOURCE_DIR}"
      BINARY_DIR "${PROJECT_BINARY_DIR}/${platform}"
      CMAKE_ARGS "-DCMAKE_TOOLCHAIN_FILE=${PROJECT_SOURCE_DIR}/native/zig.cmake" -DZIG_TARGET=${target}
        "-DSEGFIT_CLASSES=${SEGFIT_CLASSES}" -DSEGFIT_PLATFORM=${platform}
      BUILD_COMMAND ${CMAKE_COMMAND} -E env --unset=MAKEFLAGS ${CMAKE_COMMAND} --build . --target pack
      BUILD_ALWAYS ON
      INSTALL_COMMAND ""
      EXCLUDE_FROM_ALL ON)
    add_dependencies(pack ${platform})
  endforeach()
elseif(SEGFIT_CLASSES)
  if(NOT SEGFIT_PLATFORM)
    string(TOLOWER "${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}" SEGFIT_PLATFORM)
    string(REGEX REPLACE "x86_64|amd64" "x86-64" SEGFIT_PLATFORM "${SEGFIT_PLATFORM}")
    string(REPLACE "arm64" "aarch64" SEGFIT_PLATFORM "${SEGFIT_PLATFORM}")
    string(REPLACE "windows" "win32" SEGFIT_PLATFORM "${SEGFIT_PLATFORM}")
    # What an earlier build for all platforms left would be out of date.
    list(REMOVE_ITEM platforms ${SEGFIT_PLATFORM})
    list(TRANSFORM platforms PREPEND "${SEGFIT_CLASSES}/io/segfit/")
    file(REMOVE_RECURSE ${platforms})
  endif()
  set(folder "${SEGFIT_CLASSES}/io/segfit/${SEGFIT_PLATFORM}")
  add_custom_target(pack
    COMMAND ${CMAKE_COMMAND} -E make_directory "${folder}"
    COMMAND ${CMAKE_COMMAND} -E copy_if_different $<TARGET_FILE:segfit> "${folder}"
    DEPENDS segfit VERBATIM)
endif()

enable_testing()
add_executable(kernel_tests EXCLUDE_FROM_ALL native/test/kernel_tests.cpp)
target_link_libraries(kernel_tests PRIVATE segfit -pthread)
add_test(NAME kernels COMMAND kernel_tests)
add_custom_target(check COMMAND ${CMAKE_CTEST_COMMAND} --output-on-failure DEPENDS kernel_tests)
