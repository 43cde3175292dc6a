using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Sets.World;

/// <summary>Which cells of a grid are blocked, one bit each, so that a run of cells is tested a word at a time.</summary>
internal sealed class CellMask
{
    public const int WindowWidth = 64;

    // One more than the rows take, for a window at the last.
    private readonly ulong[] _words;
    private readonly int _wordsPerRow;

    /// <param name="occupancy">Row by row, as in nav_msgs/OccupancyGrid: 0 to 100, or negative for unknown.</param>
    /// <param name="width">Cells in a row.</param>
    /// <param name="rule">Which values are hazards.</param>
    public CellMask(ReadOnlySpan<sbyte> occupancy, int width, HazardRule rule)
    {
        Width = width;
        Height = occupancy.Length / width;
        OutsideIsBlocked = rule.UnknownIsHazard;
        _wordsPerRow = (width + 63) / 64;
        _words = new ulong[(_wordsPerRow * Height) + 1];
        Vector128<sbyte> threshold = Vector128.Create((sbyte)rule.Threshold);
        for (int row = 0; row < Height; row++)
        {
            ReadOnlySpan<sbyte> values = occupancy.Slice(row * width, width);
            int column = 0;
            for (; column + Vector128<sbyte>.Count <= width; column += Vector128<sbyte>.Count)
            {
                var run = Vector128.Create(values[column..]);
                ulong unknown = rule.UnknownIsHazard ? run.ExtractMostSignificantBits() : 0;
                ulong blocked = unknown | Vector128.GreaterThanOrEqual(run, threshold).ExtractMostSignificantBits();
                _words[(row * _wordsPerRow) + (column >> 6)] |= blocked << column;
            }

            for (; column < width; column++)
            {
                bool blocked = values[column] < 0 ? rule.UnknownIsHazard : values[column] >= rule.Threshold;
                _words[(row * _wordsPerRow) + (column >> 6)] |= (blocked ? 1UL : 0) << column;
            }
        }
    }

    /// <summary>Open ground, but for some cells of it.</summary>
    public CellMask(int width, int height, IEnumerable<(int Column, int Row)> blocked)
    {
        Width = width;
        Height = height;
        _wordsPerRow = (width + 63) / 64;
        _words = new ulong[(_wordsPerRow * height) + 1];
        foreach ((int column, int row) in blocked)
        {
            _words[(row * _wordsPerRow) + (column >> 6)] |= 1UL << column;
        }
    }

    private CellMask(CellMask other)
    {
        Width = other.Width;
        Height = other.Height;
        OutsideIsBlocked = other.OutsideIsBlocked;
        _wordsPerRow = other._wordsPerRow;
        _words = [.. other._words];
    }

    public int Width { get; }

    public int Height { get; }

    public bool OutsideIsBlocked { get; }

    public bool this[int column, int row] => (uint)column < (uint)Width && (uint)row < (uint)Height
        ? ((_words[(row * _wordsPerRow) + (column >> 6)] >> column) & 1) != 0
        : OutsideIsBlocked;

    /// <summary>The 64 cells of a row from column 64 · <paramref name="word"/> on, lowest bit first. They may be off the grid.</summary>
    public ulong Word(int row, int word)
    {
        ulong outside = OutsideIsBlocked ? ulong.MaxValue : 0;
        int inside = Width - (64 * word);
        return (uint)row >= (uint)Height || inside <= 0 ? outside
            : _words[(row * _wordsPerRow) + word] | (inside < 64 ? outside << inside : 0);
    }

    /// <summary>Whether any cell of a row is blocked, from column <paramref name="first"/> to <paramref name="last"/> inclusive.</summary>
    public bool AnyInRow(int row, int first, int last)
    {
        if (first > last)
        {
            return false;
        }

        if ((uint)row >= (uint)Height || first < 0 || last >= Width)
        {
            return OutsideIsBlocked || ((uint)row < (uint)Height && AnyInRow(row, Math.Max(first, 0), Math.Min(last, Width - 1)));
        }

        int word = (row * _wordsPerRow) + (first >> 6), lastWord = (row * _wordsPerRow) + (last >> 6);
        ulong bits = _words[word] & (ulong.MaxValue << first);
        while (word < lastWord)
        {
            if (bits != 0)
            {
                return true;
            }

            bits = _words[++word];
        }

        return (bits & (ulong.MaxValue >> (63 - (last & 63)))) != 0;
    }

    /// <summary>
    /// The <see cref="WindowWidth"/> cells of a row from a column on, lowest bit first. Only those on the grid are defined.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Window(int row, int column)
    {
        ReadOnlySpan<ulong> words = _words.AsSpan((row * _wordsPerRow) + (column >> 6), 2);
        return (words[0] >> column) | (words[1] << 1 << ~column);
    }

    /// <summary>The same, with some cells free.</summary>
    public CellMask Without(IReadOnlyCollection<(int Column, int Row)> cells)
    {
        CellMask rest = cells.Count == 0 ? this : new CellMask(this);
        foreach ((int column, int row) in cells)
        {
            rest._words[(row * _wordsPerRow) + (column >> 6)] &= ~(1UL << column);
        }

        return rest;
    }

    public bool HasSameCells(CellMask other) =>
        (Width, Height, OutsideIsBlocked) == (other.Width, other.Height, other.OutsideIsBlocked)
            && _words.AsSpan().SequenceEqual(other._words);
}

/// <summary>How occupancy becomes hazard.</summary>
/// <param name="Threshold">The least occupancy, of 100, that is a hazard.</param>
/// <param name="UnknownIsHazard">Whether unknown cells, and the ground off the map, are hazards.</param>
internal readonly record struct HazardRule(int Threshold, bool UnknownIsHazard);
