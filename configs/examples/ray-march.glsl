// Three shapes and their soft shadows on a chequered floor, found by stepping along each ray.
struct Hit {
    float distance;
    int shape;
};

const vec3 colors[4] = vec3[](vec3(.6), vec3(.9, .2, .15), vec3(.15, .45, .9), vec3(.95, .7, .1));
const vec3 sun = normalize(vec3(.6, .8, -.4));

mat2 turn(float angle) { return mat2(cos(angle), -sin(angle), sin(angle), cos(angle)); }

void keepNearer(inout Hit hit, float distance, int shape) {
    if (distance < hit.distance) hit = Hit(distance, shape);
}

Hit nearest(vec3 p) {
    Hit hit = Hit(p.y, 0);
    keepNearer(hit, length(p - vec3(0, .8, 0)) - .8, 1);
    vec3 box = p - vec3(2, .5, .3);
    box.xz *= turn(.6 + iTime);
    keepNearer(hit, length(max(abs(box) - .4, 0.)) - .1, 2);
    vec3 ring = p - vec3(-2, .25, -.2);
    keepNearer(hit, length(vec2(length(ring.xz) - .7, ring.y)) - .25, 3);
    return hit;
}

bool march(vec3 from, vec3 ray, out Hit found) {
    found = Hit(0., 0);
    for (int i = 0; i < 128; i++) {
        Hit hit = nearest(from + ray * found.distance);
        found = Hit(found.distance + hit.distance, hit.shape);
        if (hit.distance < .001) return true;
        if (found.distance > 20.) break;
    }
    return false;
}

float sunlight(vec3 from) {
    float light = 1., along = .05;
    while (along < 5.) {
        float gap = nearest(from + sun * along).distance;
        if (gap < .001) return 0.;
        light = min(light, 10. * gap / along);
        along += max(gap, .02);
    }
    return light;
}

vec3 normalAt(vec3 p) {
    vec3 slope;
    for (int axis = 0; axis < 3; axis++) {
        vec3 step = vec3(0);
        step[axis] = .005;
        slope[axis] = nearest(p + step).distance - nearest(p - step).distance;
    }
    return normalize(slope);
}

void mainImage(out vec4 fragColor, in vec2 fragCoord) {
    vec3 eye = vec3(0, 2, -4.5);
    vec3 ray = normalize(vec3((2. * fragCoord - iResolution.xy) / iResolution.y, 2));
    ray.yz *= turn(-.3);
    vec3 sky = vec3(.55, .7, .95) - .6 * ray.y;
    fragColor = vec4(sqrt(sky), 1);
    Hit hit;
    if (!march(eye, ray, hit)) return;

    vec3 p = eye + ray * hit.distance, normal = normalAt(p), color = colors[hit.shape];
    if (hit.shape == 0) color *= .8 + .2 * clamp(8. * sin(p.x * 3.) * sin(p.z * 3.), -1., 1.);
    color *= max(dot(normal, sun), 0.) * sunlight(p) + vec3(.12, .16, .22) * (1. + normal.y);
    fragColor.rgb = sqrt(mix(color, sky, smoothstep(6., 18., hit.distance)));
}
