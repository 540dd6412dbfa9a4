find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp commands/*.cpp manual/*.cpp schedulers/*.cpp)
add_executable(daub-cli ${sources})
set_target_properties(daub-cli PROPERTIES OUTPUT_NAME daub)
target_link_libraries(daub-cli PRIVATE daub CLI11::CLI11 nlohmann_json::nlohmann_json)
# Nothing here is hot, and these two libraries are slow to optimise.
target_compile_options(daub-cli PRIVATE -O0)
daub_use_usual_headers(daub-cli program)
