// Runs OMPL's SST or KPIECE1 on the quadrotor until it has a safe path that sees the target.
// Standard input has the problem (see Quadrotor), and the arguments are name=value settings.
// It prints the processor seconds that solve() took and the path as rows of a run file, or "inf".
// With replay=1 it plans nothing, and flies the inputs that follow the problem.
#include <ompl/base/goals/GoalSampleableRegion.h>
#include <ompl/base/objectives/PathLengthOptimizationObjective.h>
#include <ompl/base/spaces/RealVectorStateSpace.h>
#include <ompl/control/SimpleSetup.h>
#include <ompl/control/planners/kpiece/KPIECE1.h>
#include <ompl/control/planners/sst/SST.h>
#include <ompl/control/spaces/RealVectorControlSpace.h>

#include <malloc.h>

#include <cstdio>
#include <ctime>
#include <iostream>
#include <map>

#include "quadrotor.hpp"

namespace ob = ompl::base;
namespace oc = ompl::control;
using Settings = std::map<std::string, double>;

static double* values(const ob::State* state) { return state->as<ob::RealVectorStateSpace::StateType>()->values; }

static double* values(const oc::Control* control) { return control->as<oc::RealVectorControlSpace::ControlType>()->values; }

static State copyOf(const ob::State* state) {
    State x;
    std::copy_n(values(state), StateCount, x.begin());
    return x;
}

// Distances weigh position, velocity, tilt and rate as they are tuned. The bounds are only where states are sampled.
struct Space : ob::RealVectorStateSpace {
    State weights;

    Space(const Quadrotor& model, const Settings& s) : RealVectorStateSpace(StateCount) {
        double v = s.at("velocity_weight"), a = s.at("tilt_weight"), r = s.at("rate_weight"), k = s.at("sampled_share");
        weights = {1, 1, 1, v, v, v, a, a, 0, r, r, 0};
        State most{0, 0, 0, 3 * k, 3 * k, k, 0.56 * k, 0.56 * k, 0.1, 3 * k, 3 * k, 0.1};
        ob::RealVectorBounds bounds(StateCount);
        for (int i = 0; i < StateCount; i++) bounds.setLow(i, i < 3 ? model.low[i] : -most[i]), bounds.setHigh(i, i < 3 ? model.high[i] : most[i]);
        setBounds(bounds);
    }

    double distance(const ob::State* a, const ob::State* b) const override {
        double sum = 0;
        for (int i = 0; i < StateCount; i++) sum += std::pow(weights[i] * (values(a)[i] - values(b)[i]), 2);
        return std::sqrt(sum);
    }
};

// KPIECE's grid: where the quadrotor will be, by its velocity and tilt, a tuned moment from now.
struct Projection : ob::ProjectionEvaluator {
    double ahead;

    Projection(const ob::StateSpacePtr& space, const Settings& s) : ProjectionEvaluator(space), ahead(s.at("look_ahead")) {
        setCellSizes(std::vector<double>(3, s.at("cell")));
    }

    unsigned getDimension() const override { return 3; }

    void project(const ob::State* state, Eigen::Ref<Eigen::VectorXd> cell) const override {
        const double *x = values(state), fall = Quadrotor::Gravity * ahead * ahead / 2;
        cell << x[North] + ahead * x[U] - fall * x[Theta], x[East] + ahead * x[V] + fall * x[Phi], x[Down] + ahead * x[W];
    }
};

struct Goal : ob::GoalSampleableRegion {
    const Quadrotor& model;

    Goal(const ob::SpaceInformationPtr& space, const Quadrotor& quadrotor) : GoalSampleableRegion(space), model(quadrotor) { setThreshold(1e-12); }

    double distanceGoal(const ob::State* state) const override { return model.toGo(values(state)); }

    unsigned maxSampleCount() const override { return 1; }

    void sampleGoal(ob::State* state) const override {
        std::fill_n(values(state), StateCount, 0);
        std::copy_n(model.target.begin(), 3, values(state));
    }
};

static void printRow(int step, const Quadrotor& model, const State& x, const Input& u) {
    std::printf("%.17g", step * model.step);
    for (double value : x) std::printf(",%.17g", value);
    for (double value : u) std::printf(",%.17g", value);
    std::printf("\n");
}

static ob::PlannerPtr createPlanner(const oc::SpaceInformationPtr& space, const Settings& s) {
    if (s.at("sst") != 0) {
        auto sst = std::make_shared<oc::SST>(space);
        sst->setGoalBias(s.at("goal_bias"));
        sst->setSelectionRadius(s.at("selection_radius"));
        sst->setPruningRadius(s.at("pruning_radius"));
        return sst;
    }
    auto kpiece = std::make_shared<oc::KPIECE1>(space);
    kpiece->setGoalBias(s.at("goal_bias"));
    kpiece->setBorderFraction(s.at("border_fraction"));
    kpiece->setProjectionEvaluator(std::make_shared<Projection>(space->getStateSpace(), s));
    return kpiece;
}

static void plan(const Quadrotor& model, const Settings& s, bool isWarmUp) {
    // A control is a thrust and two torques about the balancing input, or with feedback a velocity. The heading is left alone.
    bool feedback = s.at("feedback") != 0;
    double up = s.at("vertical"), side = s.at("sideways"), torque = side * (1 - model.reserve) * model.maxTorque;
    Vector most = feedback ? Vector{3 * side, 3 * side, 2 * up} : Vector{4 * up, torque, torque};
    auto inputOf = [&](const State& x, const double* c) {
        Input u = feedback ? model.holdVelocity(x, c) : model.balance(x);
        for (int j = 0; j < 3 && !feedback; j++) u[j] += c[j];
        return model.clipped(u);
    };

    auto space = std::make_shared<Space>(model, s);
    auto controls = std::make_shared<oc::RealVectorControlSpace>(space, 3);
    ob::RealVectorBounds bounds(3);
    for (int j = 0; j < 3; j++) bounds.setLow(j, -most[j]), bounds.setHigh(j, most[j]);
    controls->setBounds(bounds);
    oc::SimpleSetup setup(controls);

    // A state that sees the target stays put, so a sighting part way along a motion counts. An unsafe step leaves NaN.
    setup.setStatePropagator([&](const ob::State* from, const oc::Control* control, double, ob::State* to) {
        State x = copyOf(from), next = model.toGo(x.data()) == 0 ? x : model.advance(x, inputOf(x, values(control)));
        next[0] = model.isSafe(x, next) ? next[0] : NAN;
        std::copy(next.begin(), next.end(), values(to));
    });
    setup.setStateValidityChecker([](const ob::State* state) { return !std::isnan(values(state)[0]); });
    const oc::SpaceInformationPtr& information = setup.getSpaceInformation();
    information->setPropagationStepSize(model.step);
    information->setMinMaxControlDuration(s.at("fewest_steps"), s.at("fewest_steps") + s.at("more_steps"));
    ob::ScopedState<> start(space);
    for (int i = 0; i < StateCount; i++) start[i] = i < 3 ? model.start[i] : 0;
    setup.setStartState(start);
    setup.setGoal(std::make_shared<Goal>(information, model));

    // Any path will do, so SST returns its first.
    auto objective = std::make_shared<ob::PathLengthOptimizationObjective>(information);
    objective->setCostThreshold(objective->infiniteCost());
    setup.setOptimizationObjective(objective);
    setup.setPlanner(createPlanner(information, s));
    setup.setup();

    // Reading the processor's clock is a system call, so it is done seldom.
    std::clock_t begun = std::clock();
    auto spent = [&] { return double(std::clock() - begun) / CLOCKS_PER_SEC; };
    unsigned calls = 0;
    double limit = s.at("limit");
    ob::PlannerTerminationCondition isSpent([&] { return ++calls % 256 == 0 && spent() > limit; });
    ob::PlannerStatus status = setup.getPlanner()->solve(isSpent);
    if (isWarmUp) return;
    bool isSolved = status == ob::PlannerStatus::EXACT_SOLUTION;
    std::printf("%g\n", isSolved ? spent() : HUGE_VAL);
    if (isSolved) {
        oc::PathControl& path = setup.getSolutionPath();
        State x = copyOf(start.get());
        int step = 0;
        for (unsigned k = 0; k < path.getControlCount(); k++) {
            for (long left = std::lround(path.getControlDuration(k) / model.step); left > 0 && model.toGo(x.data()) > 0; left--) {
                Input u = inputOf(x, values(path.getControl(k)));
                printRow(step++, model, x, u);
                x = model.advance(x, u);
            }
        }

        // The judge looks at each row but the last.
        Input u = model.clipped(model.balance(x));
        printRow(step, model, x, u);
        printRow(step + 1, model, model.advance(x, u), u);
    }
}

int main(int count, char** arguments) {
    Settings settings;
    for (int i = 1; i < count; i++) {
        std::string argument = arguments[i];
        settings[argument.substr(0, argument.find('='))] = std::stod(argument.substr(argument.find('=') + 1));
    }

    Quadrotor model(std::cin);
    if (settings.count("replay")) {
        State x{model.start[0], model.start[1], model.start[2]};
        Input u;
        for (int step = 0; readAll(std::cin, u), std::cin; step++, x = model.advance(x, u)) printRow(step, model, x, u);
        return 0;
    }

    ompl::msg::setLogLevel(ompl::msg::LOG_ERROR);
    ompl::RNG::setSeed(settings.at("seed"));

    // Our search is timed after a warm-up, so this one is too: symbols are bound, and the heap's pages are touched and kept.
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    plan(model, settings, true);
    plan(model, settings, false);
}
