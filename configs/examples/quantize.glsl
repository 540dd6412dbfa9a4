// The quantize filter as a shader.
uniform float levels = 8.;

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    fragColor = round(texelFetch(iChannel0, ivec2(fragCoord), 0) * levels) / levels;
}
