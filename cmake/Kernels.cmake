# Compiles every family in kernels/ once for each instruction set, and once with nvcc.

set(DAUB_CUDA_ARCHITECTURES "75" CACHE STRING "GPUs that get machine code, such as 75;86, or main. Others use PTX")

option(DAUB_SIMD "Build the kernels for SSE4, AVX2 and AVX-512, or for NEON, as well as scalar" ON)
set(DAUB_X86_INSTRUCTION_SETS "sse4;avx2;avx512" CACHE STRING "Those that DAUB_SIMD builds on x86; fewer build sooner")

set(daub_instruction_sets scalar)
if(DAUB_SIMD AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
    list(APPEND daub_instruction_sets ${DAUB_X86_INSTRUCTION_SETS})
    # What Highway requires of each of its targets.
    set(daub_flags_sse4 -msse4.2 -mpclmul -maes)
    set(daub_flags_avx2 ${daub_flags_sse4} -mavx2 -mbmi -mbmi2 -mfma -mf16c -mtune=skylake)
    set(daub_flags_avx512 ${daub_flags_avx2} -mavx512f -mavx512cd -mavx512vl -mavx512dq -mavx512bw)
elseif(DAUB_SIMD AND CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
    list(APPEND daub_instruction_sets neon)
    # Highway declares its functions for this. No kernel has an instruction of that extension, so any aarch64 CPU will do.
    set(daub_flags_neon -march=armv8-a+crypto)
endif()

# Writes one source a family, which includes its headers, and returns the families' names.
function(daub_kernel_families result)
    file(GLOB headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/kernels/*/*.h)
    list(FILTER headers EXCLUDE REGEX "^kernels/dialect/")
    list(TRANSFORM headers REPLACE "^kernels/([^/]+)/.*" "\\1" OUTPUT_VARIABLE families)
    list(REMOVE_DUPLICATES families)
    foreach(family ${families})
        set(lines ${headers})
        list(FILTER lines INCLUDE REGEX "^kernels/${family}/")
        list(TRANSFORM lines REPLACE "(.+)" "#include \"\\1\"\n")
        list(JOIN lines "" includes)
        foreach(form ${daub_instruction_sets} cuda)
            file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/kernels/${form}/${family}.cpp @ONLY
                CONTENT "#define DAUB_ISA ${form}\n#define DAUB_FAMILY ${family}\n${includes}")
        endforeach()
    endforeach()
    # With no DAUB_FAMILY, the headers define their kernels but no entries for them.
    list(TRANSFORM headers REPLACE "(.+)" "#include \"\\1\"\n")
    list(JOIN headers "" includes)
    file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/kernels/cuda/fused.cpp @ONLY
        CONTENT "#define DAUB_ISA cuda\n${includes}#include \"kernels/fused.cu\"\n")
    set(${result} ${families} PARENT_SCOPE)
endfunction()

function(daub_add_cpu_kernels)
    foreach(isa ${daub_instruction_sets})
        list(TRANSFORM ARGN REPLACE "(.+)" "${PROJECT_BINARY_DIR}/kernels/${isa}/\\1.cpp" OUTPUT_VARIABLE sources)
        add_library(daub_kernels_${isa} OBJECT ${sources})
        target_include_directories(daub_kernels_${isa} PRIVATE ${PROJECT_SOURCE_DIR})
        # Unswitching moves a kernel's tests of its own constants out of the row loop. Without -fno-tree-ter, GCC
        # sorts operations that are written in step back into one chain after another. A debug build leaves all
        # this out, and so compiles sooner.
        target_compile_options(daub_kernels_${isa} PRIVATE -O2 ${daub_flags_${isa}}
            $<$<AND:$<CXX_COMPILER_ID:GNU>,$<NOT:$<CONFIG:Debug>>>:-fno-tree-ter -funswitch-loops -funroll-loops --param=max-unroll-times=4 --param=max-unrolled-insns=120 --param=max-unswitch-insns=200>)
        if(NOT isa STREQUAL scalar)
            target_compile_definitions(daub_kernels_${isa} PRIVATE DAUB_SIMD HWY_COMPILE_ONLY_STATIC)
            target_link_libraries(daub_kernels_${isa} PRIVATE PkgConfig::HWY)
            # This check keeps every vector out of the registers. The scalar kernels have it, and the same source.
            if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=address")
                target_compile_options(daub_kernels_${isa} PRIVATE -fno-sanitize-address-use-after-scope)
            endif()
        endif()
        target_link_libraries(daub PRIVATE $<BUILD_INTERFACE:daub_kernels_${isa}>)
        set_property(GLOBAL APPEND PROPERTY daub_engine_objects daub_kernels_${isa})
    endforeach()
endfunction()

function(daub_add_cuda_kernels target)
    set(code -gencode arch=compute_75,code=compute_75)
    set(architectures ${DAUB_CUDA_ARCHITECTURES})
    if(architectures STREQUAL main)
        # Turing, Ampere, Ada and Hopper; then Blackwell, which older toolkits do not know.
        set(architectures 75 80 86 89 90)
        if(CUDAToolkit_VERSION VERSION_GREATER_EQUAL 12.8)
            list(APPEND architectures 100 120)
        endif()
    endif()
    foreach(architecture ${architectures})
        list(APPEND code -gencode arch=compute_${architecture},code=sm_${architecture})
    endforeach()
    set(folder ${PROJECT_BINARY_DIR}/kernels/cuda)
    set(fatbins "")
    foreach(family ${ARGN} fused)
        set(fatbin ${folder}/${family}.fatbin)
        add_custom_command(OUTPUT ${fatbin}
            COMMAND ${CUDAToolkit_NVCC_EXECUTABLE} -x cu -std=c++20 -O3 --fmad=false --ftz=false --prec-div=true
                --prec-sqrt=true -Xptxas=--warn-on-spills ${code} -fatbin $<$<BOOL:${DAUB_WERROR}>:--Werror=all-warnings>
                -I${PROJECT_SOURCE_DIR} -MD -MF ${fatbin}.d -o ${fatbin} ${folder}/${family}.cpp
            DEPENDS ${folder}/${family}.cpp
            DEPFILE ${fatbin}.d
            COMMENT "Building CUDA kernels: ${family}"
            COMMAND_EXPAND_LISTS VERBATIM)
        list(APPEND fatbins ${fatbin})
    endforeach()
    daub_embed(${target} embedded_fatbins ${folder} ${fatbins})
endfunction()
