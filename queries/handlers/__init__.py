"""What each verb does. No formalism is named here."""
