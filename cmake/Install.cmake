# What `cmake --install` and CPack put where.

include(CMakePackageConfigHelpers)

file(RELATIVE_PATH to_private /${CMAKE_INSTALL_BINDIR} /${daub_private_folder})
set_target_properties(daub-cli PROPERTIES INSTALL_RPATH "$ORIGIN/${to_private}")
set_target_properties(daub-c PROPERTIES INSTALL_RPATH "$ORIGIN/daub")
target_compile_features(daub INTERFACE cxx_std_20)

# A wheel holds only the component `runtime`.
install(TARGETS daub-cli COMPONENT runtime)
install(TARGETS daub-oiio daub-glsl DESTINATION ${daub_private_folder} COMPONENT runtime)
install(TARGETS daub EXPORT daub-targets DESTINATION ${daub_private_folder} COMPONENT runtime
    INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS daub-c EXPORT daub-c-targets LIBRARY COMPONENT runtime NAMELINK_COMPONENT Unspecified
    INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS daub-whole EXPORT daub-targets)
# Makefiles that were written for release 0.1.0 link the engine by this name.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/released-name)
file(CREATE_LINK libdaub-engine.so ${PROJECT_BINARY_DIR}/released-name/libdaub.so SYMBOLIC)
install(DIRECTORY ${PROJECT_BINARY_DIR}/released-name/ DESTINATION ${daub_private_folder})

install(DIRECTORY lib/api/bindings/python/daub DESTINATION lib/python3/dist-packages PATTERN __pycache__ EXCLUDE)

file(RELATIVE_PATH to_headers /${CMAKE_INSTALL_LIBDIR}/pkgconfig /${CMAKE_INSTALL_INCLUDEDIR})
configure_file(cmake/daub.pc.in daub.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/daub.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

file(GLOB_RECURSE public_headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/lib/api/daub lib/api/daub/*.h lib/api/daub/*.hpp)
list(APPEND public_headers job/job.h)
set(staged_headers ${PROJECT_BINARY_DIR}/public-headers)
install(SCRIPT cmake/InstallHeaders.cmake)
install(CODE "daub_stage_headers(\"${PROJECT_SOURCE_DIR}\" \"${staged_headers}\" ${public_headers})")
install(DIRECTORY ${staged_headers}/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/daub)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/daub)
file(CONFIGURE OUTPUT daub-config.cmake @ONLY CONTENT [[
include(${CMAKE_CURRENT_LIST_DIR}/daub-c-targets.cmake)
# daub::daub adds the C++ headers of release 0.1.0, which need a C++ compiler and fmt. daub::c needs neither.
if(CMAKE_CXX_COMPILER_LOADED AND NOT daub_FIND_COMPONENTS STREQUAL "c")
    include(CMakeFindDependencyMacro)
    find_dependency(fmt)
    find_dependency(Threads)
    include(${CMAKE_CURRENT_LIST_DIR}/daub-targets.cmake)
elseif(NOT CMAKE_CXX_COMPILER_LOADED AND NOT TARGET daub::daub)
    add_library(daub::daub INTERFACE IMPORTED)
    target_link_libraries(daub::daub INTERFACE daub::c)
endif()
if(NOT "${daub_FIND_COMPONENTS}" MATCHES "^c?$")
    set(daub_FOUND FALSE)
    set(daub_NOT_FOUND_MESSAGE "daub's only component is c")
endif()
]])
write_basic_package_version_file(daub-config-version.cmake COMPATIBILITY SameMajorVersion)
install(EXPORT daub-targets NAMESPACE daub:: DESTINATION ${package_folder})
install(EXPORT daub-c-targets NAMESPACE daub:: DESTINATION ${package_folder})
install(FILES ${PROJECT_BINARY_DIR}/daub-config.cmake ${PROJECT_BINARY_DIR}/daub-config-version.cmake DESTINATION ${package_folder})

install(FILES README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)
# The clip that the README's commands are written for.
install(FILES testdata/terrace.mp4 DESTINATION ${CMAKE_INSTALL_DOCDIR}/testdata)
# These are compiled in from their headers, so their notices go with the program.
foreach(package libxbyak-dev libhwy-dev nlohmann-json3-dev libcli11-dev libxxhash-dev)
    install(FILES /usr/share/doc/${package}/copyright DESTINATION ${CMAKE_INSTALL_DOCDIR}/notices RENAME ${package} OPTIONAL)
endforeach()
install(DIRECTORY configs/examples DESTINATION ${CMAKE_INSTALL_DOCDIR}/configs)

function(daub_install_manual form folder name)
    set(file ${PROJECT_BINARY_DIR}/manual.${form})
    install(CODE "execute_process(COMMAND \"$<TARGET_FILE:daub-cli>\" manual ${form} OUTPUT_FILE \"${file}\" COMMAND_ERROR_IS_FATAL ANY)")
    install(FILES ${file} DESTINATION ${folder} RENAME ${name})
endfunction()
daub_install_manual(man ${CMAKE_INSTALL_MANDIR}/man1 daub.1)
daub_install_manual(bash ${CMAKE_INSTALL_DATADIR}/bash-completion/completions daub)
daub_install_manual(fish ${CMAKE_INSTALL_DATADIR}/fish/vendor_completions.d daub.fish)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The daub project" CACHE STRING "The package's maintainer")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION video)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# Loaded only by `daub models fetch`, so shlibdeps does not see it.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libcurl4 | libcurl4t64, ca-certificates")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libfmt-dev, python3-numpy")
include(CPack)
