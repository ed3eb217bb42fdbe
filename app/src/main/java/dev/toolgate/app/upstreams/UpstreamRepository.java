package dev.toolgate.app.upstreams;

import java.util.List;
import java.util.Optional;
import org.springframework.data.jpa.repository.JpaRepository;

interface UpstreamRepository extends JpaRepository<UpstreamEntity, Long> {
    List<UpstreamEntity> findAllByOrderById();

    Optional<UpstreamEntity> findByName(String name);
}
