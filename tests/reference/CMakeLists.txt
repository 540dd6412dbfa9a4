# Checks against other tools and real files. `ctest -LE reference` leaves them out.

cmake_path(GET PROJECT_SOURCE_DIR PARENT_PATH beside_project)
set(DAUB_SHARED ${beside_project}/shared CACHE PATH "The real files and the GPU simulator, which are not in the repository")
set(here ${CMAKE_CURRENT_SOURCE_DIR})
set(data ${DAUB_SHARED}/data)

function(daub_add_reference name)
    cmake_parse_arguments(PARSE_ARGV 1 the "" "" "NEEDS;COMMAND")
    add_test(NAME reference-${name} COMMAND ${here}/if-at-hand reference-${name} ${the_NEEDS} -- ${the_COMMAND})
    # They are the longest, so CTest should start them first.
    set_tests_properties(reference-${name} PROPERTIES LABELS reference SKIP_RETURN_CODE 77 COST 100 TIMEOUT 3600
        ENVIRONMENT "DAUB=$<TARGET_FILE:daub-cli>;DAUB_SHARED=${DAUB_SHARED}")
endfunction()

function(daub_add_python_reference name)
    daub_add_reference(${name} NEEDS ${ARGN} module:numpy module:OpenImageIO
        COMMAND /usr/bin/python3 -B ${here}/${name}.py $<TARGET_FILE:daub-cli> ${data})
endfunction()

daub_add_python_reference(shaders library:libOSMesa.so.8)
daub_add_reference(shader-hosts NEEDS library:libOSMesa.so.8 module:numpy module:cv2 program:ffmpeg
    COMMAND ${here}/shader-hosts)
daub_add_python_reference(gbuffers path:${data}/courtyard path:${data}/public/gbuffer path:${data}/public/luts
    module:PyOpenColorIO)
daub_add_python_reference(scenes path:${data}/courtyard path:${data}/public/meshes)
daub_add_python_reference(motion path:${data}/courtyard path:${data}/gameplay path:${DAUB_SHARED}/faults/flash.mp4
    program:ffmpeg)
daub_add_python_reference(painterly path:${data}/courtyard path:${data}/gameplay
    path:${DAUB_SHARED}/tools/stroke_stability.py module:cv2)
daub_add_python_reference(steadiness path:${data}/public/gameplay path:${DAUB_SHARED}/tools/steadiness.py program:ffmpeg)
daub_add_python_reference(tracking weights:$<TARGET_FILE:daub-cli> path:${data}/courtyard path:${data}/gameplay
    path:${data}/mattes path:${data}/public/gameplay module:cv2)
daub_add_python_reference(editing weights:$<TARGET_FILE:daub-cli> path:${data}/gameplay
    path:${DAUB_SHARED}/tools/hud_score.py module:cv2 program:ffmpeg)
daub_add_python_reference(alpha program:ffmpeg program:oiiotool)
daub_add_python_reference(color module:PyOpenColorIO library:liblcms2.so.2 program:avifenc program:oiiotool)
daub_add_python_reference(hdr program:ffmpeg)
daub_add_python_reference(exr program:ffmpeg program:oiiotool)
daub_add_reference(pick-page NEEDS program:chromium COMMAND ${here}/pick-page)
daub_add_reference(report-page NEEDS program:chromium program:oiiotool COMMAND ${here}/report-page)
daub_add_reference(real-files
    NEEDS path:${data}/public/video path:${data}/public/images program:ffmpeg program:oiiotool program:jq
    COMMAND ${here}/real-files)

daub_add_reference(editors NEEDS program:ffmpeg program:melt path:${CMAKE_LIBRARY_OUTPUT_DIRECTORY}/frei0r-1/daub.so
    COMMAND ${here}/editors)
set(with_package env DAUB_LIBRARY=$<TARGET_FILE:daub-c> PYTHONPATH=${PROJECT_SOURCE_DIR}/lib/api/bindings/python)
daub_add_reference(guides NEEDS weights:$<TARGET_FILE:daub-cli> module:numpy program:ffmpeg program:jq
    COMMAND ${with_package} QUICKER=1 ${here}/guides)
daub_add_reference(python NEEDS module:numpy module:pytest program:ffmpeg
    COMMAND ${with_package} /usr/bin/python3 -B -m pytest -q -p no:cacheprovider ${PROJECT_SOURCE_DIR}/tests/api/python)

daub_add_reference(package NEEDS program:dpkg-shlibdeps program:file program:ninja program:ffmpeg module:numpy
    COMMAND ${PROJECT_SOURCE_DIR}/tests/package/check ${PROJECT_BINARY_DIR})

# These load the library into other programs, where the address sanitizer must come first. Their leaks are not ours.
if(CMAKE_CXX_FLAGS MATCHES "-fsanitize=address" AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libasan.so
        OUTPUT_VARIABLE sanitizer OUTPUT_STRIP_TRAILING_WHITESPACE)
    # The sanitizer can follow an exception only if the C++ library is there from the start.
    set_tests_properties(reference-editors reference-guides reference-python reference-package PROPERTIES
        ENVIRONMENT_MODIFICATION "LD_PRELOAD=set:${sanitizer} libstdc++.so.6;ASAN_OPTIONS=string_append: detect_leaks=0")
endif()

get_target_property(device_definitions daub_device COMPILE_DEFINITIONS)
set(has_cuda OFF)
if(DAUB_HAS_CUDA IN_LIST device_definitions)
    set(has_cuda ON)
endif()
add_library(daub-wrong-kernel MODULE wrong_kernel.cpp)
# A sanitizer calls its dlsym before it is ready to check anything.
target_compile_options(daub-wrong-kernel PRIVATE -fno-sanitize=all)
set(simulator_needs cuda:${has_cuda} path:${DAUB_SHARED}/cudasim/run program:nvcc program:ffmpeg program:jq)
foreach(part forward reverse styles)
    daub_add_reference(simulated-gpu-${part} NEEDS ${simulator_needs} COMMAND ${here}/simulated-gpu ${part})
endforeach()
daub_add_reference(simulated-machines NEEDS ${simulator_needs} COMMAND ${here}/simulated-machines)
# Each takes ten minutes or more, so none may be left for last.
set_tests_properties(reference-simulated-gpu-forward reference-simulated-gpu-reverse reference-simulated-gpu-styles
    PROPERTIES COST 1000)
