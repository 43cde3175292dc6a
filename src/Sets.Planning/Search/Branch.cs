namespace Sets.Planning.Search;

/// <summary>The kinds of branch that we add. They need no menu: a choice holds its kind, and a seed for the rest.</summary>
internal enum BranchKind
{
    /// <summary>One of <see cref="BranchMenu"/>'s.</summary>
    Listed,

    /// <summary>A mixture of the modes, at a random size.</summary>
    Mixture,

    /// <summary>The least-energy input toward a point a little ahead.</summary>
    Aimed,

    /// <summary>A random input, held. This kind and those after it need no linearisation.</summary>
    Held,

    /// <summary>LQR to a random steady motion.</summary>
    Cruise,

    /// <summary>LQR to a steady motion along the way to a goal.</summary>
    Approach,

    /// <summary>LQR to the trim.</summary>
    Rest,

    /// <summary>LQR to the guess.</summary>
    Follow,
}

internal static class Branch
{
    /// <summary>A regulated branch is gentle at vigour 0. From 1 on it is bold, under ever stiffer feedback.</summary>
    public const int Vigours = Regulator.Levels + 1;

    private const int Flag = 1 << 30, KindShift = 27, LevelShift = 25;

    /// <param name="kind">Any but <see cref="BranchKind.Listed"/>.</param>
    /// <param name="vigour">See <see cref="Vigours"/>.</param>
    /// <param name="random">Gives the seed.</param>
    public static int Draw(BranchKind kind, int vigour, ref SplitMix random) =>
        Flag | ((int)kind << KindShift) | (vigour << LevelShift) | random.Next(1 << LevelShift);

    public static BranchKind KindOf(int choice) => choice < Flag ? BranchKind.Listed : (BranchKind)((choice >> KindShift) & 7);

    public static bool IsGentle(int choice) => ((choice >> LevelShift) & 3) == 0;

    /// <summary>The regulator's.</summary>
    public static int LevelOf(int choice) => Math.Max(((choice >> LevelShift) & 3) - 1, 0);

    public static bool IsRegulated(int choice) => choice >= (Flag | ((int)BranchKind.Held << KindShift));

    /// <summary>Whether it needs no linearisation.</summary>
    public static bool IsCheap(int choice) => BranchMenu.IsOwn(choice) || IsRegulated(choice);

    public static bool FollowsGuess(int choice) => choice == BranchMenu.Guess || KindOf(choice) == BranchKind.Follow;
}
