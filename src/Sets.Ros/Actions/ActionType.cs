using Sets.Ros.BuiltinInterfaces;
using Sets.Ros.UniqueIdentifierMsgs;

namespace Sets.Ros;

/// <summary>The messages in which an action travels, and how to open and fill them. One is generated for each <c>.action</c>.</summary>
internal sealed record ActionType<TGoal, TResult, TFeedback>(
    ServiceType SendGoal,
    ServiceType GetResult,
    MessageType FeedbackMessage,
    Func<IMessage, (UUID Id, TGoal Goal)> ReadGoalRequest,
    Func<bool, Time, IMessage> GoalResponse,
    Func<IMessage, UUID> ReadResultRequest,
    Func<sbyte, TResult, IMessage> ResultResponse,
    Func<UUID, TFeedback, IMessage> Feedback);
