// The smooth filter as a shader: the brightest of four taps along a line.
uniform float scaleX = .5;
uniform float scaleY = .5;

vec4 tap(vec2 place, float steps) {
    return texture(iChannel0, (place + steps * vec2(scaleX, -scaleY)) / iResolution.xy);
}

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    fragColor = max(max(tap(fragCoord, -1.5), tap(fragCoord, -.5)), max(tap(fragCoord, .5), tap(fragCoord, 1.5)));
}
