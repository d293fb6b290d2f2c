"""From chains of relations to claims: what defines, what claims, and under which conditions."""
