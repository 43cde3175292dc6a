namespace Sets.Ros.Dds;

/// <summary>How ROS 2 spells its topics, services and types in DDS.</summary>
internal static class WireNames
{
    public static string Topic(string topic) => "rt" + topic;

    public static string Requests(string service) => $"rq{service}Request";

    public static string Replies(string service) => $"rr{service}Reply";

    /// <summary><c>nav_msgs/msg/Odometry</c> is <c>nav_msgs::msg::dds_::Odometry_</c>.</summary>
    public static string ToDdsType(string type) => type.Split('/') is [string package, string folder, string name]
        ? $"{package}::{folder}::dds_::{name}_"
        : type;

    /// <summary>The inverse. A type that is not ROS's keeps its name.</summary>
    public static string ToRosType(string type) => type.Split("::") is [string package, string folder, "dds_", [.. string name, '_']]
        ? $"{package}/{folder}/{name}"
        : type;
}
