// Dynobench's five systems and one problem, as ../shared/check/dynobench.py defines them.
#pragma once
#include <array>
#include <cmath>
#include <istream>
#include <string>
#include <vector>

using Values = std::array<double, 6>;

struct Problem {
    enum Kind { Unicycle1, Unicycle2, Trailer, Acrobot, Rotor } kind;
    int n, m;
    double step, tolerance;
    Values low, high, inputLow, inputHigh, start, goal;
    std::array<bool, 6> isAngle;
    std::vector<std::array<double, 4>> boxes;

    // The system's name, step and tolerance; for each state its limits, whether it is an angle, its start and its goal; the inputs'
    // limits; and the boxes, each as its centre and size.
    explicit Problem(std::istream& in) {
        std::string name;
        in >> name >> step >> tolerance >> n;
        kind = name == "unicycle1_v0" ? Unicycle1 : name == "unicycle2_v0" ? Unicycle2 : name == "car1_v0" ? Trailer
             : name == "acrobot_v0" ? Acrobot : Rotor;
        for (int i = 0; i < n; i++) in >> low[i] >> high[i] >> isAngle[i] >> start[i] >> goal[i];
        in >> m;
        for (int j = 0; j < m; j++) in >> inputLow[j] >> inputHigh[j];
        for (std::array<double, 4> box; in >> box[0] >> box[1] >> box[2] >> box[3];) boxes.push_back(box);
    }

    // Angles stay between −π and π.
    void advance(const double* x, const double* u, double* after) const {
        Values rate = rateOf(x, u);
        for (int i = 0; i < n; i++) after[i] = wrapped(i, x[i] + step * rate[i]);
    }

    double wrapped(int i, double value) const {
        return !isAngle[i] ? value : value > M_PI ? value - 2 * M_PI : value < -M_PI ? value + 2 * M_PI : value;
    }

    double toGo(const double* x) const {
        double sum = 0;
        for (int i = 0; i < n; i++) sum += std::pow(wrapped(i, x[i] - goal[i]), 2);
        return std::sqrt(sum);
    }

    bool isSafe(const double* x) const {
        for (int i = 0; i < n; i++) {
            if (!(x[i] >= low[i] && x[i] <= high[i])) return false;
        }
        if (kind == Acrobot) {
            double a = x[0] - M_PI / 2, b = a + x[1];
            return boxes.empty() || (isClear(cos(a) / 2, sin(a) / 2, a, 1, 0.1) && isClear(cos(a) + cos(b) / 2, sin(a) + sin(b) / 2, b, 1, 0.1));
        }
        return isClear(x[0], x[1], x[2], kind == Rotor ? 0.6 : 0.5, kind == Rotor ? 0.2 : 0.25)
            && (kind != Trailer
                || (std::abs(wrapped(2, x[2] - x[3])) <= 0.82 && isClear(x[0] - cos(x[3]) / 2, x[1] - sin(x[3]) / 2, x[3], 0.3, 0.25)));
    }

private:
    Values rateOf(const double* x, const double* u) const {
        const double g = 9.81;
        switch (kind) {
            case Unicycle1: return {u[0] * cos(x[2]), u[0] * sin(x[2]), u[1]};
            case Unicycle2: return {x[3] * cos(x[2]), x[3] * sin(x[2]), x[4], u[0], u[1]};
            case Trailer: return {u[0] * cos(x[2]), u[0] * sin(x[2]), 4 * u[0] * tan(u[1]), 2 * u[0] * sin(x[2] - x[3])};
            case Rotor: {
                double lift = g * (u[0] + u[1]) / 2;
                return {x[3], x[4], x[5], -lift * sin(x[2]), lift * cos(x[2]) - g, 17 * g * (u[0] - u[1])};
            }
            default: {
                double lower = 0.33333, shared = lower + cos(x[1]) / 2, upper = 2 * lower + 1 + cos(x[1]), swirl = sin(x[1]) / 2;
                double weight = g / 2 * sin(x[0] + x[1]), determinant = upper * lower - shared * shared;
                double first = swirl * x[3] * (2 * x[2] + x[3]) - 1.5 * g * sin(x[0]) - weight, second = u[0] - swirl * x[2] * x[2] - weight;
                return {x[2], x[3], (lower * first - shared * second) / determinant, (upper * second - shared * first) / determinant};
            }
        }
    }

    bool isClear(double x, double y, double yaw, double length, double width) const {
        double c = cos(yaw), s = sin(yaw), along = std::abs(c), across = std::abs(s);
        for (const auto& [cx, cy, sx, sy] : boxes) {
            double dx = x - cx, dy = y - cy;
            if (2 * std::abs(dx) < sx + length * along + width * across && 2 * std::abs(dy) < sy + length * across + width * along
                && 2 * std::abs(c * dx + s * dy) < length + sx * along + sy * across
                && 2 * std::abs(c * dy - s * dx) < width + sx * across + sy * along) return false;
        }
        return true;
    }
};
