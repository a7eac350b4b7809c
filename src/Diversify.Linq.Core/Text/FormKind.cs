namespace Diversify.Linq.Text;

/// <summary>What the rows that pass the filters hold of a typed word. The less it is, the more is forgiven.</summary>
internal enum Knowledge
{
    Unknown,

    /// <summary>It is the last, and a word starts with it.</summary>
    Started,

    Known,
}

/// <summary>One way in which a row's word can stand for a typed one.</summary>
/// <param name="ifKnown">Its quality if the typed word is known.</param>
/// <param name="ifUnknown">Its quality otherwise, when it has no better form to stay behind.</param>
/// <param name="gives">What a row that holds it makes of the typed word.</param>
internal sealed class FormKind(double ifKnown, double ifUnknown, Knowledge gives)
{
    public static FormKind Same { get; } = new(1, 1, Knowledge.Known) { Tenths = 10, IsNear = true };

    /// <summary>The same letters, parted or spelt otherwise.</summary>
    public static FormKind Respelt { get; } = new(0.9, 0.9, Knowledge.Known);

    public static FormKind Synonym { get; } = new(0.8, 0.8, Knowledge.Known) { Tenths = 9, IsNear = true };

    public static FormKind Stem { get; } = new(0.7, 0.7, Knowledge.Known) { Tenths = 9, IsNear = true };

    /// <summary>Two steps away, as the plural of a synonym is.</summary>
    public static FormKind Related { get; } = new(0.65, 0.65, Knowledge.Known);

    public static FormKind Infix { get; } = new(0.5, 0.5, Knowledge.Known);

    /// <summary>It starts with the last typed word.</summary>
    public static FormKind Completion { get; } = new(0.5, 0.98, Knowledge.Started) { Tenths = 7, IsNear = true, IsCorrection = true };

    /// <summary>It starts with another typed word.</summary>
    public static FormKind Prefix { get; } = new(0, 0.98, Knowledge.Unknown) { IsNear = true, IsCorrection = true };

    /// <summary>It starts with the last typed word, once that is respelt.</summary>
    public static FormKind RespeltCompletion { get; } = new(0.45, 0.45, Knowledge.Started);

    /// <summary>It starts with a last word of one or two letters. There are too many of these to list.</summary>
    public static FormKind Initials { get; } = new(0.5, 0.5, Knowledge.Unknown);

    public static FormKind Typo { get; } = new(0, 0.98, Knowledge.Unknown) { IfStarted = 0.6, IsNear = true, IsCorrection = true };

    public static FormKind FarTypo { get; } = new(0, 0.8, Knowledge.Unknown) { IfStarted = 0.5, IsNear = true, IsCorrection = true };

    /// <summary>Its stem is one edit from the typed word's.</summary>
    public static FormKind MistypedStem { get; } = new(0, 0.7, Knowledge.Unknown) { IfStarted = 0.45 };

    /// <summary>Its start is one edit from the last typed word.</summary>
    public static FormKind MistypedCompletion { get; } = new(0, 0.5, Knowledge.Unknown) { IfStarted = 0, IsCorrection = true };

    /// <summary>A synonym of what an unknown word may have been meant as.</summary>
    public static FormKind GuessedSynonym { get; } = new(0, 0.4, Knowledge.Unknown);

    public Knowledge Gives => gives;

    /// <summary>What each occurrence adds to the count of the word itself, in a row that holds that too.</summary>
    public int Tenths { get; private init; }

    /// <summary>Whether it has a say in how rare the typed word is, before the other kinds.</summary>
    public bool IsNear { get; private init; }

    /// <summary>Whether it can be suggested in place of an unknown word.</summary>
    public bool IsCorrection { get; private init; }

    /// <summary>A word that is still being typed is more likely unfinished than mistyped.</summary>
    private double? IfStarted { get; init; }

    /// <summary>0 if it does not count.</summary>
    public double QualityIf(Knowledge knowledge) => knowledge switch
    {
        Knowledge.Known => ifKnown,
        Knowledge.Started => IfStarted ?? ifUnknown,
        _ => ifUnknown,
    };
}
