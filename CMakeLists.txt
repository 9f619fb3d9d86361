cmake_minimum_required(VERSION 3.16)
project(segfit LANGUAGES CXX)

option(SEGFIT_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(SEGFIT_WERROR "Treat warnings as errors" OFF)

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
if(SEGFIT_WERROR)
  add_compile_options(-Werror)
endif()
if(SEGFIT_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE -Og)
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
endif()

add_library(segfit SHARED native/src/api.cpp)
target_include_directories(segfit PUBLIC native/include PRIVATE native/src)
target_compile_options(segfit PRIVATE -fno-exceptions -fno-rtti)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT SEGFIT_SANITIZE)
  # The library needs libc and libm alone; a use of the C++ runtime fails the link.
  target_link_options(segfit PRIVATE -nodefaultlibs LINKER:--no-undefined LINKER:--as-needed)
  target_link_libraries(segfit PRIVATE m pthread c gcc)
endif()

function(add_kernels isa)
  add_library(kernels_${isa} OBJECT native/src/kernels.cpp)
  target_include_directories(kernels_${isa} PRIVATE native/include native/src)
  target_compile_definitions(kernels_${isa} PRIVATE SEGFIT_ISA=${isa})
  target_compile_options(kernels_${isa} PRIVATE -fno-exceptions -fno-rtti ${ARGN})
  target_sources(segfit PRIVATE $<TARGET_OBJECTS:kernels_${isa}>)
endfunction()

# The baseline comes first, so that the linker keeps its copy of any standard inline function.
add_kernels(baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  # GCC's generic tuning copies structs of vectors 16 bytes at a time, which stalls the 32-byte loads that follow.
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag("-mmove-max=256 -mstore-max=256" SEGFIT_HAS_WIDE_MOVES)
  if(SEGFIT_HAS_WIDE_MOVES)
    set(wide_moves -mmove-max=256 -mstore-max=256)
  endif()
  add_kernels(avx2 -mavx2 -mfma -mtune=haswell ${wide_moves})
  add_kernels(avx512 -mavx512f -mavx512dq -mavx512vl -mfma)
endif()

# Puts the library where the jar's loader looks for it; the folder is named as JNA names platforms.
if(SEGFIT_CLASSES)
  string(TOLOWER "${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}" platform)
  string(REPLACE "x86_64" "x86-64" platform "${platform}")
  string(REPLACE "arm64" "aarch64" platform "${platform}")
  set(folder "${SEGFIT_CLASSES}/io/segfit/${platform}")
  add_custom_target(pack
    COMMAND ${CMAKE_COMMAND} -E make_directory "${folder}"
    COMMAND ${CMAKE_COMMAND} -E copy_if_different $<TARGET_FILE:segfit> "${folder}"
    DEPENDS segfit VERBATIM)
endif()

enable_testing()
add_executable(kernel_tests EXCLUDE_FROM_ALL native/test/kernel_tests.cpp)
find_package(Threads REQUIRED)
target_link_libraries(kernel_tests PRIVATE segfit Threads::Threads)
add_test(NAME kernels COMMAND kernel_tests)
add_custom_target(check COMMAND ${CMAKE_CTEST_COMMAND} --output-on-failure DEPENDS kernel_tests)
