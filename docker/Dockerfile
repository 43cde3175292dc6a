# From the top of the checkout:
#   docker buildx build --platform linux/amd64,linux/arm64 --file docker/Dockerfile --tag sets .
ARG ROS_DISTRO=jazzy

# .NET compiles for the other processor by itself, so this stage never runs under emulation.
FROM --platform=$BUILDPLATFORM ubuntu:24.04 AS publish
COPY docker/install-packages /sets/docker/
RUN /sets/docker/install-packages ca-certificates dotnet-sdk-10.0
COPY . /sets
ARG TARGETARCH
RUN /sets/packaging/publish "$TARGETARCH" /published

FROM ros:${ROS_DISTRO}-ros-base AS base
COPY docker/install-packages /usr/local/bin/
RUN install-packages "ros-$ROS_DISTRO-rmw-cyclonedds-cpp"

FROM base AS workspace
COPY . /sets
COPY --from=publish /published /published
RUN /ros_entrypoint.sh /sets/docker/build-workspace /published /usr/local/sets

FROM base
COPY --from=workspace /usr/local/sets /usr/local/sets
COPY docker/entrypoint /usr/local/bin/
RUN useradd --create-home sets
USER sets
# `ros2 param` and `ros2 lifecycle` reach the dds transport through Cyclone only.
ENV RMW_IMPLEMENTATION=rmw_cyclonedds_cpp SETS_PREFIX=/usr/local/sets
# `ros2 launch` passes SIGINT on to its nodes, which then stop the robot. It does not pass on SIGTERM.
STOPSIGNAL SIGINT
ENTRYPOINT ["entrypoint"]
CMD ["ros2", "launch", "sets_planner", "tracked_vehicle.launch.py"]
