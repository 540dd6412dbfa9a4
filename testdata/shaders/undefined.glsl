// What GLSL leaves undefined must stay within its memory, and be the same on every device.
void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    ivec2 at = ivec2(fragCoord);
    int wild = (at.x - 20) * 123456789;
    float zero = float(at.y % 2), nan = zero / zero, unset;
    float cells[150];
    cells[wild] = .5;
    cells[at.x] = .25;
    const float table[3] = float[](.1, .2, .3);
    vec4 far = texture(iChannel0, vec2(nan, 1. / zero)) + texture(iChannel1, vec2(-1e30, nan) * fragCoord) +
               texelFetch(iChannel1, ivec2(wild, -wild), 0);
    int odd = wild / (at.y % 3 - 1) + (int(0x80000000) / (at.x % 3 - 1) >> at.x) + (1 << wild) + int(nan) +
              int(1e20 * zero) + floatBitsToInt(-nan) + int(uint(-zero));
    if (at.x == 7) discard;
    if (at.x % 3 == 0) far.r += dFdx(far.g);
    fragColor = vec4(far.r / 3., cells[-wild] + table[wild] + unset, float(odd & 255) / 255., 1);
    if (at.x == 9) fragColor = vec4(nan, sqrt(-zero), log(zero), min(nan, .5));
}
