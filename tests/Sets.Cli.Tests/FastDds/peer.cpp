// A robot on Fast DDS that shares no code with the planner. It stands at (2, 3) facing +y with a wall across y = 4, and its driver
// asks for full speed. It prints each trajectory that it hears as one line of JSON, and stays on loopback.
// Usage: peer DOMAIN NAMESPACE
#include <chrono>
#include <cmath>
#include <iostream>
#include <thread>

#include <fastdds/dds/domain/DomainParticipant.hpp>
#include <fastdds/dds/domain/DomainParticipantFactory.hpp>
#include <fastdds/dds/publisher/DataWriter.hpp>
#include <fastdds/dds/publisher/Publisher.hpp>
#include <fastdds/dds/subscriber/DataReader.hpp>
#include <fastdds/dds/subscriber/SampleInfo.hpp>
#include <fastdds/dds/subscriber/Subscriber.hpp>
#include <fastdds/rtps/transport/UDPv4TransportDescriptor.h>
#include <fastrtps/utils/IPLocator.h>

// One translation unit, so that the library headers are parsed once.
#include "Messages.cxx"
#include "MessagesPubSubTypes.cxx"

namespace fast = eprosima::fastdds::dds;
namespace rtps = eprosima::fastrtps::rtps;
namespace nav = nav_msgs::msg::dds_;
namespace geometry = geometry_msgs::msg::dds_;
namespace trajectory = trajectory_msgs::msg::dds_;

static fast::DomainParticipant* join_on_loopback(int domain) {
    auto udp = std::make_shared<eprosima::fastdds::rtps::UDPv4TransportDescriptor>();
    udp->interfaceWhiteList = {"127.0.0.1"};
    udp->maxInitialPeersRange = 32;
    rtps::Locator_t loopback;
    rtps::IPLocator::setIPv4(loopback, "127.0.0.1");

    fast::DomainParticipantQos qos;
    qos.transport().use_builtin_transports = false;
    qos.transport().user_transports = {udp};
    qos.wire_protocol().builtin.metatrafficUnicastLocatorList.push_back(loopback);  // Naming one switches multicast off.
    qos.wire_protocol().builtin.initialPeersList.push_back(loopback);
    return fast::DomainParticipantFactory::get_instance()->create_participant(domain, qos);
}

template <typename Type>
static fast::Topic* open_topic(fast::DomainParticipant* participant, const std::string& name) {
    fast::TypeSupport type(new Type());
    type.register_type(participant);
    return participant->create_topic(name, type.get_type_name(), fast::TOPIC_QOS_DEFAULT);
}

template <typename Type>
static fast::DataWriter* advertise(fast::DomainParticipant* participant, const std::string& name, bool is_latched) {
    fast::DataWriterQos qos;
    qos.endpoint().history_memory_policy = rtps::DYNAMIC_RESERVE_MEMORY_MODE;
    qos.data_sharing().off();
    qos.reliability().kind = is_latched ? fast::RELIABLE_RELIABILITY_QOS : fast::BEST_EFFORT_RELIABILITY_QOS;
    qos.durability().kind = is_latched ? fast::TRANSIENT_LOCAL_DURABILITY_QOS : fast::VOLATILE_DURABILITY_QOS;
    return participant->create_publisher(fast::PUBLISHER_QOS_DEFAULT)->create_datawriter(open_topic<Type>(participant, name), qos);
}

static Head stamped_now() {
    auto now = std::chrono::duration_cast<std::chrono::nanoseconds>(std::chrono::system_clock::now().time_since_epoch()).count();
    Head head;
    head.stamp().seconds(now / 1000000000);
    head.stamp().nanoseconds(now % 1000000000);
    head.frame("yard");
    return head;
}

// At 160 kB the map needs several datagrams.
static nav::OccupancyGrid_ walled_map() {
    const int side = 400, wall_row = 160;
    nav::OccupancyGrid_ map;
    map.head(stamped_now());
    map.resolution(0.025f);
    map.width(side);
    map.height(side);
    map.origin().rotation().w(1);
    map.cells().assign(side * side, 0);
    std::fill_n(map.cells().begin() + wall_row * side, side, 100);
    return map;
}

static void print(const trajectory::MultiDOFJointTrajectory_& plan) {
    std::cout << "{\"frame\": \"" << plan.head().frame() << "\", \"joint\": \"" << plan.joints().at(0) << "\", \"points\": [";
    const char* separator = "";
    for (const Waypoint& point : plan.waypoints()) {
        const Triple& position = point.placements().at(0).position();
        double time = point.offset().seconds() + 1e-9 * point.offset().nanoseconds();
        std::cout << separator << "[" << time << ", " << position.x() << ", " << position.y() << "]";
        separator = ", ";
    }
    std::cout << "]}" << std::endl;
}

int main(int, char** arguments) {
    fast::DomainParticipant* participant = join_on_loopback(std::stoi(arguments[1]));
    const std::string space = std::string("rt") + arguments[2];
    fast::DataWriter* odometries = advertise<nav::Odometry_PubSubType>(participant, space + "/odom", false);
    fast::DataWriter* commands = advertise<geometry::Twist_PubSubType>(participant, space + "/cmd_vel_teleop", false);
    nav::OccupancyGrid_ map = walled_map();
    advertise<nav::OccupancyGrid_PubSubType>(participant, space + "/hazard_map", true)->write(&map);

    fast::DataReaderQos qos;
    qos.endpoint().history_memory_policy = rtps::DYNAMIC_RESERVE_MEMORY_MODE;
    qos.data_sharing().off();
    qos.reliability().kind = fast::RELIABLE_RELIABILITY_QOS;
    fast::Topic* plans = open_topic<trajectory::MultiDOFJointTrajectory_PubSubType>(participant, space + "/planner/trajectory");
    fast::DataReader* reader = participant->create_subscriber(fast::SUBSCRIBER_QOS_DEFAULT)->create_datareader(plans, qos);

    nav::Odometry_ odometry;
    odometry.child("base_link");
    odometry.placement().position().x(2);
    odometry.placement().position().y(3);
    odometry.placement().rotation().z(std::sqrt(0.5));
    odometry.placement().rotation().w(std::sqrt(0.5));
    geometry::Twist_ command;
    command.linear().x(1);

    // The test ends this process. The count only keeps it from outliving a test that was itself killed.
    for (int tick = 0; tick < 10000; tick++) {
        odometry.head(stamped_now());
        odometries->write(&odometry);
        commands->write(&command);
        trajectory::MultiDOFJointTrajectory_ plan;
        for (fast::SampleInfo info; reader->take_next_sample(&plan, &info) == ReturnCode_t::RETCODE_OK;) {
            if (info.valid_data) {
                print(plan);
            }
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
    }
}
