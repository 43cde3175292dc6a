// The planner's quadrotor model in C++: the same dynamics, wind model, limits and margins. ../ompl checks it against the C# one.
#pragma once
#include <algorithm>
#include <array>
#include <cmath>
#include <istream>
#include <vector>

enum { North, East, Down, U, V, W, Phi, Theta, Psi, P, Q, R, StateCount };
using State = std::array<double, StateCount>;
using Vector = std::array<double, 3>;
using Input = std::array<double, 4>;
using Loads = std::array<double, 6>;

template <class Numbers> void readAll(std::istream& in, Numbers& numbers) {
    for (auto& number : numbers) in >> number;
}

struct Attitude {
    double sinPhi, cosPhi, sinTheta, cosTheta, sinPsi, cosPsi;

    explicit Attitude(const State& x)
        : sinPhi(std::sin(x[Phi])), cosPhi(std::cos(x[Phi])), sinTheta(std::sin(x[Theta])), cosTheta(std::cos(x[Theta])),
          sinPsi(std::sin(x[Psi])), cosPsi(std::cos(x[Psi])) {}

    // From the body's axes to ahead, right and down.
    Vector level(double x, double y, double z) const {
        double down = sinPhi * y + cosPhi * z;
        return {cosTheta * x + sinTheta * down, cosPhi * y - sinPhi * z, cosTheta * down - sinTheta * x};
    }

    Vector world(double x, double y, double z) const {
        auto [ahead, right, down] = level(x, y, z);
        return {cosPsi * ahead - sinPsi * right, sinPsi * ahead + cosPsi * right, down};
    }
};

struct Quadrotor {
    static constexpr double Gravity = 9.81;
    double step, mass, maxThrust, maxTorque, maxYawTorque, maxTilt, maxSpeed, maxRate, reserve, margin, sensing, keepOut;
    Vector inertia, low, high, start, target;
    std::array<double, 8 * 8> first;
    std::array<double, 8 * 9> second;
    std::array<double, 6 * 9> third;
    std::vector<std::array<double, 4>> spheres, columns;

    // Positions are north, east and down.
    explicit Quadrotor(std::istream& in) {
        in >> step >> mass >> maxThrust >> maxTorque >> maxYawTorque >> maxTilt >> maxSpeed >> maxRate >> reserve >> margin >> sensing >> keepOut;
        for (Vector* vector : {&inertia, &low, &high, &start, &target}) readAll(in, *vector);
        readAll(in, first), readAll(in, second), readAll(in, third);
        for (auto* list : {&spheres, &columns}) {
            size_t count = 0;
            in >> count;
            list->resize(count);
            for (auto& item : *list) readAll(in, item);
        }
        spheres.push_back({target[0], target[1], target[2], keepOut});
    }

    double weight() const { return mass * Gravity; }

    Input clipped(Input u) const {
        u[0] = std::clamp(u[0], reserve * weight(), maxThrust + reserve * (weight() - maxThrust));
        for (int j = 1; j < 4; j++) {
            double most = (1 - reserve) * (j == 3 ? maxYawTorque : maxTorque);
            u[j] = std::clamp(u[j], -most, most);
        }
        return u;
    }

    Loads wind(const State& x, double thrust) const {
        double fan = 0;
        for (auto [north, east, radius, speed] : columns) {
            double edge = std::min(0.1, radius), dn = x[North] - north, de = x[East] - east;
            double depth = std::clamp(((radius + edge) * (radius + edge) - dn * dn - de * de) / (4 * radius * edge), 0.0, 1.0);
            fan += speed * depth * depth * (3 - 2 * depth);
        }
        std::array<double, 7> features{x[U], x[V], x[W], fan, fan * x[Phi], fan * x[Theta], thrust};
        return layer<6>(third, layer<8>(second, layer<8>(first, features, 0), 0), -HUGE_VAL);
    }

    // One step of the midpoint rule.
    State advance(const State& x, const Input& u) const {
        Loads loads = wind(x, u[0]);
        loads[2] -= u[0], loads[3] += u[1], loads[4] += u[2], loads[5] += u[3];
        return along(x, rate(along(x, rate(x, loads), step / 2), loads), step);
    }

    bool isSafe(const State& before, const State& x) const {
        for (int i = 0; i < 3; i++) {
            if (!(x[i] >= low[i] + margin && x[i] <= high[i] - margin && std::abs(x[U + i]) <= maxSpeed && std::abs(x[P + i]) <= maxRate)) return false;
        }
        for (const auto& sphere : spheres) {
            double squared = 0, onward = 0, length = 1e-300;
            for (int i = 0; i < 3; i++) {
                double offset = sphere[i] - before[i], move = x[i] - before[i];
                squared += offset * offset, onward += offset * move, length += move * move;
            }
            double share = std::clamp(onward / length, 0.0, 1.0), least = sphere[3] + margin;
            if (squared + share * (share * length - 2 * onward) < least * least) return false;
        }
        return std::max(std::abs(x[Phi]), std::abs(x[Theta])) <= (1 - reserve) * maxTilt;
    }

    // Zero where the target is seen.
    double toGo(const double* x) const {
        return std::max(std::hypot(x[0] - target[0], x[1] - target[1], x[2] - target[2]) - (sensing - margin), 0.0);
    }

    // The thrust that holds the height, and the torques that cancel the wind's: what our modes are taken about.
    Input balance(const State& x) const {
        Loads air = wind(x, weight());
        return {weight() / (std::cos(x[Phi]) * std::cos(x[Theta])) + air[2], -air[3], -air[4], -air[5]};
    }

    // The feedback of our own branches. The heading stays north here, so the wanted velocity needs no turning.
    Input holdVelocity(const State& x, const double* wanted) const {
        double bandwidth = std::min(std::sqrt((1 - reserve) * maxTorque / inertia[0] / 0.25), 0.27 / step), gain = mass * 0.55 * bandwidth;
        Attitude attitude(x);
        Loads air = wind(x, weight());
        Vector velocity = attitude.level(x[U], x[V], x[W]), push = attitude.level(air[0], air[1], 0);
        double lift = weight() + push[2] - (wanted[2] - velocity[2]) * mass * std::min(1.2 * bandwidth + 1, 0.5 / step);
        double roll = ((wanted[1] - velocity[1]) * gain - push[1]) / weight(), pitch = (push[0] - (wanted[0] - velocity[0]) * gain) / weight();
        double shrink = std::min(maxTilt / 2 / std::sqrt(roll * roll + pitch * pitch + 1e-300), 1.0);
        auto turn = [&](double error, double rate) { return (error * bandwidth - rate) * 2.5 * bandwidth; };
        return {lift / (attitude.cosPhi * attitude.cosTheta) + air[2], turn(roll * shrink - x[Phi], x[P]) * inertia[0] - air[3],
                turn(pitch * shrink - x[Theta], x[Q]) * inertia[1] - air[4], -bandwidth * inertia[2] * x[R] - air[5]};
    }

private:
    template <size_t Units, class Weights, size_t Count>
    static std::array<double, Units> layer(const Weights& weights, const std::array<double, Count>& in, double floor) {
        std::array<double, Units> out;
        for (size_t unit = 0; unit < Units; unit++) {
            double sum = weights[unit * (Count + 1) + Count];
            for (size_t i = 0; i < Count; i++) sum += weights[unit * (Count + 1) + i] * in[i];
            out[unit] = std::max(sum, floor);
        }
        return out;
    }

    static State along(State x, const State& rate, double seconds) {
        for (int i = 0; i < StateCount; i++) x[i] += seconds * rate[i];
        return x;
    }

    State rate(const State& x, const Loads& f) const {
        Attitude a(x);
        auto [jx, jy, jz] = inertia;
        auto [north, east, down] = a.world(x[U], x[V], x[W]);
        double u = x[U], v = x[V], w = x[W], p = x[P], q = x[Q], r = x[R], turn = (a.sinPhi * q + a.cosPhi * r) / a.cosTheta;
        return {north, east, down,
                f[0] / mass + r * v - q * w - Gravity * a.sinTheta,
                f[1] / mass + p * w - r * u + Gravity * a.cosTheta * a.sinPhi,
                f[2] / mass + q * u - p * v + Gravity * a.cosTheta * a.cosPhi,
                p + turn * a.sinTheta, a.cosPhi * q - a.sinPhi * r, turn,
                (f[3] + (jy - jz) * q * r) / jx, (f[4] + (jz - jx) * p * r) / jy, (f[5] + (jx - jy) * p * q) / jz};
    }
};
