// The oldFilm filter as a shader. iChannel1 is the grain.
uniform float noiseTile = 5.;
uniform float offset = 2.;
uniform vec3 sepia = vec3(.8, .5, .3);
uniform float tintScale = 1.;
uniform float noiseScale = .18;

float grey(vec2 place) { return dot(texture(iChannel0, place / iResolution.xy).rgb, vec3(.23, .66, .11)); }

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    vec2 across = vec2(offset, 0), up = across.yx;
    float around = grey(fragCoord - across) + grey(fragCoord + across) + grey(fragCoord - up) + grey(fragCoord + up);
    vec3 grain = texture(iChannel1, fragCoord / iResolution.xy * noiseTile).rgb;
    fragColor = vec4(sepia * (5. * grey(fragCoord) - around) * tintScale + grain * noiseScale, 1);
}
