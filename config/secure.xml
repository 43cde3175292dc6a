<!-- DDS Security for the dds transport. docs/safety.md says how to use it. -->
<CycloneDDS><Domain><Security>
  <Authentication>
    <Library path="dds_security_auth" initFunction="init_authentication" finalizeFunction="finalize_authentication"/>
    <IdentityCA>file:${KEYS}/ca.pem</IdentityCA>
    <IdentityCertificate>file:${KEYS}/cert.pem</IdentityCertificate>
    <PrivateKey>file:${KEYS}/key.pem</PrivateKey>
  </Authentication>
  <AccessControl>
    <Library path="dds_security_ac" initFunction="init_access_control" finalizeFunction="finalize_access_control"/>
    <PermissionsCA>file:${KEYS}/ca.pem</PermissionsCA>
    <Governance>file:${KEYS}/governance.p7s</Governance>
    <Permissions>file:${KEYS}/permissions.p7s</Permissions>
  </AccessControl>
  <Cryptographic>
    <Library path="dds_security_crypto" initFunction="init_crypto" finalizeFunction="finalize_crypto"/>
  </Cryptographic>
</Security></Domain></CycloneDDS>
