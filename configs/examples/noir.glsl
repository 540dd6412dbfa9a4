// The noir filter as a shader. iChannel1 is the grain.
uniform float noiseTile = 4.;
uniform float bias = .15;
uniform float scale = 1.5;
uniform float noiseScale = .12;

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    vec2 uv = fragCoord / iResolution.xy;
    float grey = dot(texture(iChannel0, uv).rgb, vec3(.23, .66, .11));
    fragColor = clamp(grey - bias, 0., 1.) * scale + texture(iChannel1, uv * noiseTile) * noiseScale;
}
