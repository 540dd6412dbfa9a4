find_package(nlohmann_json REQUIRED)
daub_add_layer(core)
target_link_libraries(daub_core PRIVATE nlohmann_json::nlohmann_json)

include(${PROJECT_SOURCE_DIR}/cmake/Embed.cmake)
file(GLOB_RECURSE configs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/styles/*.chain ${PROJECT_SOURCE_DIR}/configs/*.json
    ${PROJECT_SOURCE_DIR}/configs/*.html ${PROJECT_SOURCE_DIR}/configs/*.glsl ${PROJECT_SOURCE_DIR}/configs/*.txt
    ${PROJECT_SOURCE_DIR}/configs/*.sh)
daub_embed(daub_core embedded_configs ${PROJECT_SOURCE_DIR}/configs ${configs})
