// Runs OMPL's SST or KPIECE1 on a Dynobench problem. Standard input has the problem, and the arguments are name=value settings.
// SST goes on shortening its path, and KPIECE1, which cannot, starts again. With first=1 either stops at its first path.
// It prints the processor seconds to the first path, or "inf", and then the shortest path as rows of a run file.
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

#include "systems.hpp"

namespace ob = ompl::base;
namespace oc = ompl::control;
using Settings = std::map<std::string, double>;

static double* values(const ob::State* state) { return state->as<ob::RealVectorStateSpace::StateType>()->values; }

static double* values(const oc::Control* control) { return control->as<oc::RealVectorControlSpace::ControlType>()->values; }

// The problem's states, and then the steps from the start, which no distance counts. The first two states have a weight of 1.
struct Space : ob::RealVectorStateSpace {
    const Problem& problem;
    Values weights;

    Space(const Problem& p, const Settings& s) : RealVectorStateSpace(p.n + 1), problem(p) {
        ob::RealVectorBounds bounds(p.n + 1);
        for (int i = 0; i <= p.n; i++) bounds.setLow(i, i < p.n ? p.low[i] : 0), bounds.setHigh(i, i < p.n ? p.high[i] : 1);
        for (int i = 0; i < p.n; i++) weights[i] = i < 2 ? 1 : s.at(p.isAngle[i] ? "angle_weight" : "rate_weight");
        setBounds(bounds);
    }

    double distance(const ob::State* a, const ob::State* b) const override {
        double sum = 0;
        for (int i = 0; i < problem.n; i++) sum += std::pow(weights[i] * problem.wrapped(i, values(a)[i] - values(b)[i]), 2);
        return std::sqrt(sum);
    }
};

// KPIECE's grid, over the first few states, with the same weights.
struct Projection : ob::ProjectionEvaluator {
    unsigned axes;

    Projection(const std::shared_ptr<Space>& space, const Settings& s)
        : ProjectionEvaluator(space), axes(std::min<int>(s.at("axes"), space->problem.n)) {
        std::vector<double> sizes;
        for (unsigned i = 0; i < axes; i++) sizes.push_back(s.at("cell") / space->weights[i]);
        setCellSizes(sizes);
    }

    unsigned getDimension() const override { return axes; }

    void project(const ob::State* state, Eigen::Ref<Eigen::VectorXd> cell) const override { std::copy_n(values(state), axes, cell.data()); }
};

struct Goal : ob::GoalSampleableRegion {
    const Problem& problem;

    Goal(const ob::SpaceInformationPtr& space, const Problem& p) : GoalSampleableRegion(space), problem(p) { setThreshold(p.tolerance); }

    double distanceGoal(const ob::State* state) const override { return problem.toGo(values(state)); }

    unsigned maxSampleCount() const override { return 1; }

    void sampleGoal(ob::State* state) const override { std::copy_n(problem.goal.begin(), problem.n, values(state)); }
};

struct Duration : ob::PathLengthOptimizationObjective {
    int clock;

    Duration(const ob::SpaceInformationPtr& space, int n) : PathLengthOptimizationObjective(space), clock(n) {}

    ob::Cost motionCost(const ob::State* from, const ob::State* to) const override { return ob::Cost(values(to)[clock] - values(from)[clock]); }
};

static ob::PlannerPtr createPlanner(const oc::SpaceInformationPtr& information, const std::shared_ptr<Space>& space, const Settings& s) {
    if (s.at("sst") != 0) {
        auto sst = std::make_shared<oc::SST>(information);
        sst->setGoalBias(s.at("goal_bias"));
        sst->setSelectionRadius(s.at("selection_radius"));
        sst->setPruningRadius(s.at("pruning_radius"));
        return sst;
    }
    auto kpiece = std::make_shared<oc::KPIECE1>(information);
    kpiece->setGoalBias(s.at("goal_bias"));
    kpiece->setBorderFraction(s.at("border_fraction"));
    kpiece->setProjectionEvaluator(std::make_shared<Projection>(space, s));
    return kpiece;
}

// One input for each step, up to the first state that is at the goal.
static std::vector<Values> inputsOf(const Problem& problem, oc::PathControl& path) {
    std::vector<Values> inputs;
    Values x = problem.start;
    for (unsigned k = 0; k < path.getControlCount(); k++) {
        for (long left = std::lround(path.getControlDuration(k) / problem.step); left > 0 && problem.toGo(x.data()) >= problem.tolerance; left--) {
            std::copy_n(values(path.getControl(k)), problem.m, inputs.emplace_back().begin());
            problem.advance(x.data(), inputs.back().data(), x.data());
        }
    }
    return inputs;
}

static void print(const Problem& problem, std::vector<Values> inputs) {
    Values x = problem.start;
    inputs.emplace_back();
    for (size_t k = 0; k < inputs.size(); k++) {
        std::printf("%.17g", k * problem.step);
        for (int i = 0; i < problem.n + problem.m; i++) std::printf(",%.17g", i < problem.n ? x[i] : inputs[k][i - problem.n]);
        std::printf("\n");
        problem.advance(x.data(), inputs[k].data(), x.data());
    }
}

static void plan(const Problem& problem, const Settings& s, bool isWarmUp) {
    auto space = std::make_shared<Space>(problem, s);
    auto controls = std::make_shared<oc::RealVectorControlSpace>(space, problem.m);
    ob::RealVectorBounds bounds(problem.m);
    for (int j = 0; j < problem.m; j++) bounds.setLow(j, problem.inputLow[j]), bounds.setHigh(j, problem.inputHigh[j]);
    controls->setBounds(bounds);
    oc::SimpleSetup setup(controls);

    // A state at the goal stays put, so an arrival part way along a motion counts.
    setup.setStatePropagator([&](const ob::State* from, const oc::Control* control, double, ob::State* to) {
        if (problem.toGo(values(from)) < problem.tolerance) return space->copyState(to, from);
        problem.advance(values(from), values(control), values(to));
        values(to)[problem.n] = values(from)[problem.n] + 1;
    });
    setup.setStateValidityChecker([&](const ob::State* state) { return problem.isSafe(values(state)); });
    const oc::SpaceInformationPtr& information = setup.getSpaceInformation();
    information->setPropagationStepSize(problem.step);
    information->setMinMaxControlDuration(s.at("fewest_steps"), s.at("fewest_steps") + s.at("more_steps"));
    ob::ScopedState<> start(space);
    for (int i = 0; i <= problem.n; i++) start[i] = i < problem.n ? problem.start[i] : 0;
    setup.setStartState(start);
    setup.setGoal(std::make_shared<Goal>(information, problem));

    // Any path will do at first, so SST returns its first.
    auto objective = std::make_shared<Duration>(information, problem.n);
    objective->setCostThreshold(objective->infiniteCost());
    setup.setOptimizationObjective(objective);
    setup.setPlanner(createPlanner(information, space, s));
    setup.setup();

    // Reading the processor's clock is a system call, so it is done seldom.
    std::clock_t begun = std::clock();
    auto spent = [&] { return double(std::clock() - begun) / CLOCKS_PER_SEC; };
    unsigned calls = 0;
    double limit = isWarmUp ? 0.02 : s.at("limit"), first = HUGE_VAL;
    ob::PlannerTerminationCondition isSpent([&] { return ++calls % 256 == 0 && spent() > limit; });
    std::vector<Values> best;
    while (spent() < limit && (best.empty() || s.at("first") == 0)) {
        setup.getProblemDefinition()->clearSolutionPaths();
        if (setup.getPlanner()->solve(isSpent) == ob::PlannerStatus::EXACT_SOLUTION) {
            first = std::min(first, spent());
            std::vector<Values> inputs = inputsOf(problem, setup.getSolutionPath());
            best = best.empty() || inputs.size() < best.size() ? inputs : best;
            objective->setCostThreshold(ob::Cost(0));
        }
        if (s.at("sst") == 0) setup.getPlanner()->clear();
    }
    if (isWarmUp) return;
    std::printf("%g\n", first);
    if (!best.empty()) print(problem, best);
}

int main(int count, char** arguments) {
    Settings settings;
    for (int i = 1; i < count; i++) {
        std::string argument = arguments[i];
        settings[argument.substr(0, argument.find('='))] = std::stod(argument.substr(argument.find('=') + 1));
    }

    Problem problem(std::cin);
    ompl::msg::setLogLevel(ompl::msg::LOG_ERROR);
    ompl::RNG::setSeed(settings.at("seed"));

    // Our search is timed after a warm-up, so this one is too: symbols are bound, and the heap's pages are touched and kept.
    mallopt(M_TRIM_THRESHOLD, 1 << 30);
    plan(problem, settings, true);
    plan(problem, settings, false);
}
