// Each band of rows shows another part of GLSL. Nothing here is undefined, so any driver gives much the same picture.
struct Part {
    vec2 at;
    float weights[3];
};

float total = 0.;

float count(int from) {
    for (int i = from; i < 9; i++) {
        if (i % 3 == 1) continue;
        int j = 0;
        do {
            total += .01;
            if (j * i > 20) return total;
        } while (++j < i);
    }
    return -total;
}

vec3 band(int index, float x) {
    float s = 2. * x - 1.;
    int n = int(x * 23.);
    uint bits = uint(n) * 2654435769u;
    mat3 m = mat3(2, x, 0, s, 3, 1, 1, 0, 2. + x);
    vec3 v = normalize(vec3(s, .4, -.7));
    switch (index) {
        case 0: return vec3(asin(s), acos(s), atan(s, .3 - x)) / 7. + .5;
        case 1: return vec3(sinh(s), tanh(3. * s), tan(s)) / 4. + .5;
        case 2: return vec3(asinh(3. * s), acosh(1. + x), atanh(.9 * s)) / 4. + .5;
        case 3: return vec3(exp(s), log(1. + x), pow(x, 2.2)) / 3.;
        case 4: return vec3(mod(5. * s, 1.3), trunc(3. * s) + ceil(s), sign(s) * inversesqrt(1. + x)) / 8. + .5;
        case 5: return vec3((bits >> 24) & 255u, (bits >> uint(n)) % 200u, bits / 20000000u) / 255.;
        case 6: return vec3((n - 9) / 4, (n - 12) >> 2, clamp(abs(n - 11) ^ 5, 2, 9)) / 20. + .5;
        case 7: return (inverse(m) * v + v * transpose(m) / determinant(m)) / 3. + .5;
        case 8: return (reflect(v, vec3(0, 1, 0)) + refract(v, vec3(0, 0, 1), 1.25) + cross(v, v.zxy)) / 6. + .5;
        case 9: return (outerProduct(v, v.xy) * mat2(m))[1] / 6. + faceforward(v, v.zyx, vec3(0, 0, 1)) / 4. + .5;
        case 10: return vec3(count(n / 3), total, x) / 2. + .5;
        case 11: {
            Part parts[3];
            for (int i = 0; i < 3; i++) parts[i] = Part(vec2(x, i) / 3., float[](.1, .5, s * s));
            parts[n % 3].weights[n / 3 % 3] = .9;
            return vec3(parts[n / 8].at, parts[1].weights[n % 3]);
        }
        case 12: {
            float a = x, b = .3, whole;
            for (int i = 0; i < n; i++) {
                float kept = a;
                a = b;
                b = kept;
            }
            return vec3(a, b, modf(x * 3.7, whole) / 2. + whole / 8.);
        }
        case 13: return vec3(unpackHalf2x16(packHalf2x16(vec2(x, s))) / 2. + .5, unpackUnorm2x16(packUnorm2x16(vec2(x))).y);
        case 14: v = -v;
        case 15: return mix(v, v.yzx, lessThan(v, vec3(0))) / 2. + (any(greaterThan(v, vec3(.7))) ? .4 : .5);
        default: return vec3(float(bits) / 4.3e9, float(uint(x * 4e9) >> 24) / 255., floatBitsToInt(1. + x) >> 20 & 7) / vec3(1, 1, 7);
    }
}

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    vec2 uv = fragCoord / iResolution.xy;
    float wave = sin(uv.x * 9.) * cos(uv.y * 7.);
    vec3 slopes = vec3(dFdx(wave), dFdy(wave), fwidth(wave)) * iResolution.y / 30. + .5;
    fragColor = vec4(uv.y > .9 ? slopes : band(int(uv.y / .9 * 17.), uv.x), 1);
}
