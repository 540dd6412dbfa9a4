// The oilPaint filter as a shader. iChannel1 is a normal map of brush strokes.
uniform float distortionScale = .01;
uniform float brighten = 2.;
uniform vec3 normalScales = vec3(1.5, 2.5, 1.6);

const vec3 lightDirections[3] = vec3[](vec3(-.5, -.6, .6), vec3(.7, -.1, .7), vec3(0, 0, 1));
const vec3 lightColors[3] = vec3[](vec3(.3, .28, .25), vec3(.06, .07, .1), vec3(.2));

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    vec2 uv = fragCoord / iResolution.xy;
    vec3 slope = 2. * texture(iChannel1, uv).rgb - 1.;
    // A normal map's y runs down, and a shader's up.
    vec3 paint = texture(iChannel0, uv - slope.xy * vec2(1, -1) * distortionScale).rgb;
    vec3 normal = normalize(slope * normalScales);
    vec3 light = vec3(0);
    for (int i = 0; i < 3; i++) light += max(dot(normalize(lightDirections[i]), normal), 0.) * lightColors[i];
    fragColor = vec4(paint * light * brighten, 1);
}
