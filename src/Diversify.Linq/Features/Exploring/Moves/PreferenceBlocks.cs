namespace Diversify.Linq.Exploring;

/// <summary>Sorts moves into blocks (Spyratos and Meghini, "Preference-based Query Tuning", 2006, section 6.1).</summary>
/// <remarks>
/// One set of terms is as good as another when each of its terms is in the other, or is preferred to one that is. The first
/// block holds the moves that no other beats, the next those that only these beat, and so on. The cost is two comparisons
/// for each pair of a move that could beat some other and any move.
/// </remarks>
internal static class PreferenceBlocks
{
    public static List<IReadOnlyList<TMove>> Split<TMove>(
        IReadOnlyList<TMove> moves, Func<TMove, IReadOnlySet<string>> termsOf, TermPreferences preferences,
        CancellationToken cancellationToken)
    {
        var below = preferences.Closure();
        HashSet<string>[] sets = [.. moves.Select(move => termsOf(move).ToHashSet())];
        var uses = sets.SelectMany(set => set).CountBy(term => term).ToDictionary();

        // Terms that all moves share are in every other set. A term of one move alone must be preferred to something.
        string[][] telling = [.. sets.Select(set => set.Where(term => uses[term] < sets.Length).ToArray())];
        bool[] mayBeat = [.. telling.Select(terms => terms.All(term => uses[term] > 1 || below.ContainsKey(term)))];

        bool AsGood(int one, int other) => mayBeat[one] && telling[one].All(term =>
            sets[other].Contains(term) || (below.TryGetValue(term, out var lesser) && lesser.Overlaps(sets[other])));

        IEnumerable<int> BeatenBy(int one)
        {
            cancellationToken.ThrowIfCancellationRequested();
            return Enumerable.Range(0, mayBeat[one] ? sets.Length : 0)
                .Where(other => AsGood(one, other) && !AsGood(other, one));
        }

        var betters = new int[sets.Length];
        foreach (var beaten in Enumerable.Range(0, sets.Length).SelectMany(BeatenBy))
        {
            betters[beaten]++;
        }

        var blocks = new List<IReadOnlyList<TMove>>();
        int[] block = [.. Enumerable.Range(0, sets.Length).Where(move => betters[move] == 0)];
        while (block.Length > 0)
        {
            blocks.Add([.. block.Select(move => moves[move])]);
            block = [.. block.SelectMany(BeatenBy).Where(beaten => --betters[beaten] == 0).Order()];
        }

        return blocks;
    }
}
